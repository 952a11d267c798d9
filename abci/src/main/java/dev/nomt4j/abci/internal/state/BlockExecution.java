package dev.nomt4j.abci.internal.state;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import dev.nomt4j.Session;
import dev.nomt4j.abci.Application;
import dev.nomt4j.abci.BlockContext;
import dev.nomt4j.abci.Refusal;
import dev.nomt4j.abci.Validator;
import dev.nomt4j.abci.internal.wire.Abci.BlockRequest;
import dev.nomt4j.abci.internal.wire.Abci.EventMessage;
import dev.nomt4j.abci.internal.wire.Abci.FinalizeBlockResponse;
import dev.nomt4j.abci.internal.wire.Abci.TxResponse;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One run of one block, on one thread. */
final class BlockExecution<T> implements BlockContext {
  private static final HexFormat HEX = HexFormat.of();

  private final Application<T> application;
  private final TransactionDecoder<T> decoder;
  private final BlockRequest block;
  private final Session state;
  private final FinalizeBlockResponse.Builder results = FinalizeBlockResponse.newBuilder();
  private final List<Validator> updates = new ArrayList<>();

  /** The result of the transaction that is being executed, if one is. */
  private TxResponse.@Nullable Builder transaction;

  BlockExecution(
      Application<T> application,
      TransactionDecoder<T> decoder,
      BlockRequest block,
      Session state) {
    this.application = application;
    this.decoder = decoder;
    this.block = block;
    this.state = state;
  }

  /** Writes the block to the session, and returns its results, which lack only the app hash. */
  FinalizeBlockResponse run() {
    application.beginBlock(this);
    for (ByteString tx : block.getTxsList()) {
      TxResponse tooLong = decoder.refuseLength(tx);
      results.addTxResults(tooLong != null ? tooLong : apply(tx));
    }
    application.endBlock(this);

    // CometBFT refuses two updates of one key.
    Map<String, Long> powers = new TreeMap<>();
    updates.forEach(update -> powers.put(update.publicKey(), update.power()));
    powers.forEach(
        (key, power) ->
            results
                .addValidatorUpdatesBuilder()
                .setPower(power)
                .getKeyBuilder()
                .setEd25519(ByteString.copyFrom(HEX.parseHex(key))));
    return results.build();
  }

  private TxResponse apply(ByteString tx) {
    int updatesBefore = updates.size();
    try {
      T decoded = decoder.decode(tx);
      Step.atomically(state, () -> application.check(decoded, state));
      TxResponse.Builder result = TxResponse.newBuilder().setGasWanted(application.gas(decoded));
      transaction = result;
      Step.atomically(state, () -> application.execute(decoded, this));
      return result.build();
    } catch (Refusal refusal) {
      updates.subList(updatesBefore, updates.size()).clear();
      return Results.refused(refusal);
    } finally {
      transaction = null;
    }
  }

  @Override
  public long height() {
    return block.getHeight();
  }

  @Override
  public Instant time() {
    return Instant.ofEpochSecond(block.getTime().getSeconds(), block.getTime().getNanos());
  }

  @Override
  public String proposer() {
    return HEX.formatHex(block.getProposerAddress().toByteArray());
  }

  @Override
  public List<String> offenders() {
    return block.getMisbehaviorList().stream()
        .map(evidence -> HEX.formatHex(evidence.getValidator().getAddress().toByteArray()))
        .toList();
  }

  @Override
  public Session state() {
    return state;
  }

  @Override
  public void emit(String type, Map<String, String> attributes) {
    EventMessage.Builder event = EventMessage.newBuilder().setType(type);
    new TreeMap<>(attributes)
        .forEach(
            (name, value) ->
                event.addAttributes(
                    EventMessage.Attribute.newBuilder()
                        .setKey(name)
                        .setValue(value)
                        .setIndex(true)));
    if (transaction != null) {
      transaction.addEvents(event);
    } else {
      results.addEvents(event);
    }
  }

  @Override
  public void setResult(byte[] data) {
    if (transaction == null) {
      throw new IllegalStateException("only a transaction has a result");
    }
    transaction.setData(ByteString.copyFrom(data));
  }

  @Override
  public void update(Validator validator) {
    updates.add(requireNonNull(validator));
  }
}

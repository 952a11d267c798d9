package dev.nomt4j.abci;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.abci.internal.wire.Abci.BlockRequest;
import dev.nomt4j.abci.internal.wire.Abci.FinalizeBlockResponse;
import dev.nomt4j.abci.internal.wire.Abci.InfoResponse;
import dev.nomt4j.abci.internal.wire.Abci.PrepareProposalRequest;
import dev.nomt4j.abci.internal.wire.Abci.QueryResponse;
import dev.nomt4j.abci.internal.wire.Abci.Request;
import dev.nomt4j.abci.internal.wire.Abci.Response;
import dev.nomt4j.abci.internal.wire.Abci.TxResponse;
import dev.nomt4j.abci.internal.wire.Abci.Verdict;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Root;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class ConsensusTest {
  @TempDir Path temp;
  final WordChain words = new WordChain();
  ScriptedComet node;

  ScriptedComet start(Nomt store) throws IOException {
    node = new ScriptedComet(store, words, ServerOptions.defaults());
    return node;
  }

  ScriptedComet begun() throws IOException {
    start(ScriptedComet.inMemory()).init("hello", 1);
    return node;
  }

  String read(String name) throws IOException {
    return node.query("/word", name, 0).getValue().toStringUtf8();
  }

  void refused(ThrowingCallable call, String reason) throws IOException {
    assertThatThrownBy(call).isInstanceOf(ProtocolException.class).hasMessageContaining(reason);
    node.reconnect();
  }

  @AfterEach
  void stop() throws IOException {
    node.close();
  }

  @Test
  void theAppHashIsTheRootAndNothingPersistsBeforeCommit() throws IOException {
    Root genesis = start(Nomt.open(temp)).init("hello", 1);
    try (Nomt model = ScriptedComet.inMemory();
        Session state = model.beginSession()) {
      WordChain.write(state, "genesis", "hello");
      assertThat(genesis).isEqualTo(state.previewRoot());
      WordChain.write(state, "checks", "1");
      WordChain.write(state, "a", "b");

      Root decided = ScriptedComet.root(node.decide(ScriptedComet.block(1, "a=b")).getAppHash());
      assertThat(decided).isEqualTo(state.previewRoot());
      assertThat(node.info().getLastBlockHeight()).isZero();
      assertThat(node.store.head().height()).isZero();

      node.commit();
      node.close();
      InfoResponse info = start(Nomt.open(temp)).info();
      assertThat(info.getLastBlockHeight()).isEqualTo(1);
      assertThat(ScriptedComet.root(info.getLastBlockAppHash())).isEqualTo(decided);
    }
    try (Snapshot head = node.store.snapshot()) {
      assertThat(head.aux().get(WordChain.key("note"))).containsExactly(1);
    }
  }

  @ParameterizedTest
  @CsvSource({"1,false", "2,false", "3,false", "5000000000,false", "2,true", "1000,true"})
  void theStoreHasTheChainsHeightWhateverTheFirstIs(long first, boolean archive)
      throws IOException {
    Options options = archive ? Options.defaults().archive() : Options.defaults().history(0);
    Root genesis = start(Nomt.open(temp, options)).init("hello", first);
    node.decide(ScriptedComet.block(first, "lost=yes"));
    node.close();

    assertThat(start(Nomt.open(temp, options)).info().getLastBlockHeight()).isZero();
    assertThat(node.query("/word", "a", 0).getLog()).contains("no block yet");
    assertThat(node.init("hello", first)).isEqualTo(genesis);
    node.decide(ScriptedComet.block(first, "a=b"));
    node.commit();
    node.close();

    assertThat(start(Nomt.open(temp, options)).info().getLastBlockHeight()).isEqualTo(first);
    assertThat(node.store.head().height()).isEqualTo(first);
    assertThat(List.of(read("genesis"), read("a"), read("lost")))
        .containsExactly("hello", "b", "null");
    assertThat(node.query("/word", "a", first == 1 ? -1 : first - 1).getLog())
        .contains("keeps the heights " + first + " to " + first);
    assertThat(node.store.check().isSound()).isTrue();
  }

  @Test
  void aGenesisMayBeRefusedOrReplacedUntilTheFirstBlock() throws IOException {
    start(ScriptedComet.inMemory());
    assertThat(node.check("a=b").getLog()).contains("no state yet");
    refused(() -> node.decide(ScriptedComet.block(1)), "before InitChain");
    refused(() -> node.init("bad", 1), "no good");
    refused(() -> node.init("", Long.MAX_VALUE), "at most 2^62");
    node.init("one", 1);
    node.propose(ScriptedComet.block(1));
    node.init("two", 7);
    refused(() -> node.init("two", 8), "prepared for the initial height 7");
    node.init("three", 7);
    node.next();
    assertThat(read("genesis")).isEqualTo("three");
    refused(() -> node.init("four", 7), "at height 7");
  }

  @Test
  void theDecidedProposalIsNotRunAgainAndItsRivalsAreDropped() throws IOException {
    begun();
    for (String word : List.of("a=1", "a=2", "a=3", "a=2")) {
      assertThat(node.propose(ScriptedComet.block(1, word))).isEqualTo(Verdict.Status.ACCEPT);
    }
    assertThat(node.store.stats().frozenOverlays()).isEqualTo(3);
    node.next("a=2");
    assertThat(words.blocks).hasValue(3);
    assertThat(read("a")).isEqualTo("2");
    assertThat(node.store.stats().frozenOverlays()).isZero();
  }

  @Test
  void proposalsAreBoundedAndOneThatWasDroppedIsRunAgain() throws IOException {
    begun();
    for (int round = 0; round < 20; round++) {
      node.propose(ScriptedComet.block(1, "a=" + round));
    }
    assertThat(node.store.stats().frozenOverlays()).isEqualTo(4);
    node.next("a=0");
    assertThat(words.blocks).hasValue(21);
    assertThat(read("a")).isEqualTo("0");
  }

  @Test
  void aRefusalUndoesItsOwnStepAndNoMore() throws IOException {
    FinalizeBlockResponse block =
        begun().next("a=1", "b=22", "", "refuse-check", "refuse-execute", "x".repeat(101));
    assertThat(block.getTxResultsList())
        .extracting(result -> result.getCodespace() + result.getCode())
        .containsExactly("0", "0", "10", "11", "12", "nomt4j1");
    assertThat(List.of(read("checks"), read("a"), read("refuse-execute")))
        .containsExactly("3", "1", "null");

    TxResponse done = block.getTxResults(0);
    assertThat(done.getData().toStringUtf8()).isEqualTo("a=1");
    assertThat(done.getEvents(0).getAttributesList())
        .extracting(attribute -> attribute.getKey() + "=" + attribute.getValue())
        .containsExactly("also=this", "text=a=1");
    TxResponse undone = block.getTxResults(4);
    assertThat(undone.getEventsList()).isEmpty();
    assertThat(undone.getData()).isEmpty();
    assertThat(undone.getLog()).hasSize(1003);
    assertThat(block.getValidatorUpdatesList()).hasSize(1);
    assertThat(block.getValidatorUpdates(0).getPower()).isEqualTo("b=22".length());
    assertThat(block.getValidatorUpdates(0).getKey().getEd25519())
        .isEqualTo(ByteString.fromHex(WordChain.VALIDATOR));
  }

  @Test
  void theApplicationSeesTheHeader() throws IOException {
    BlockRequest.Builder block =
        ScriptedComet.block(1).setProposerAddress(ByteString.fromHex("0a0b"));
    block.getTimeBuilder().setSeconds(60).setNanos(5);
    block.addMisbehaviorBuilder().getValidatorBuilder().setAddress(ByteString.fromHex("ff"));
    assertThat(begun().decide(block).getEvents(0).getAttributes(0).getValue())
        .isEqualTo("1 1970-01-01T00:01:00.000000005Z 0a0b[ff]");
  }

  @Test
  void aProposalStopsAtTheFirstTransactionThatDoesNotFit() throws IOException {
    PrepareProposalRequest.Builder mempool =
        PrepareProposalRequest.newBuilder()
            .setMaxTxBytes(14)
            .addAllTxs(ScriptedComet.block(1, "a=1", "b=2", "c=3", "d").getTxsList());
    Response proposal = begun().call(Request.newBuilder().setPrepareProposal(mempool));
    assertThat(proposal.getPrepareProposal().getTxsList())
        .extracting(ByteString::toStringUtf8)
        .containsExactly("a=1", "b=2");

    Object[] tooMany = Collections.nCopies(100_001, "").toArray();
    assertThat(node.propose(ScriptedComet.block(1, tooMany))).isEqualTo(Verdict.Status.REJECT);
  }

  @Test
  void theMempoolHasAStateOfItsOwnUntilTheNextCommit() throws IOException {
    assertThat(begun().check("refuse-check").getCode()).isEqualTo(11);
    assertThat(node.check("first").getGasWanted()).isEqualTo(5);
    assertThat(node.check("first").getCode()).isEqualTo(11);
    assertThat(node.check("x".repeat(101)).getLog()).contains("at most 100 bytes, not 101");
    node.next();
    assertThat(read("checks")).isEqualTo("null");
    assertThat(node.check("first").getCode()).isZero();
  }

  @Test
  void theMempoolsStateEndsWithCometBft() throws Exception {
    assertThat(begun().check("first").getCode()).isZero();
    node.reconnect();
    while (node.check("first").getCode() != 0) {
      Thread.sleep(2);
    }
    assertThat(node.check("first").getCode()).isEqualTo(11);
  }

  @Test
  void aTransactionIsDecodedOnceOnItsWayFromTheMempoolToABlock() throws IOException {
    begun().check("a=1");
    node.next();
    node.check("a=1");
    node.propose(ScriptedComet.block(2, "a=1", "a=1"));
    node.next("a=1");
    assertThat(words.decoded).hasValue(1);
    node.check("a=1");
    assertThat(words.decoded).hasValue(2);
  }

  @Test
  void aKeyIsProvedAtEveryHeightThatIsKept() throws IOException {
    start(Nomt.inMemory(Options.defaults().history(2))).init("", 1);
    List<Root> roots = new ArrayList<>();
    for (String word : List.of("b=1", "b=2", "a=3", "a=4")) {
      roots.add(ScriptedComet.root(node.next(word).getAppHash()));
    }
    node.decide(ScriptedComet.block(5, "a=undecided"));
    byte[] key = WordChain.key("a");
    for (int height : new int[] {2, 3, 4, 0}) {
      QueryResponse answer = node.query("/key", key, height);
      int read = height == 0 ? 4 : height;
      Proof proof = Proof.fromBytes(answer.getProofOps().getOps(0).getData().toByteArray());
      assertThat(answer.getHeight()).isEqualTo(read);
      assertThat(answer.getValue().toStringUtf8()).isEqualTo(read == 2 ? "" : "" + read);
      assertThat(proof.verify(roots.get(read - 1)).get(key))
          .isEqualTo(read == 2 ? null : answer.getValue().toByteArray());
    }
    assertThat(node.query("/key", key, 1).getLog()).contains("heights 2 to 4, and not 1");
    assertThat(node.query("/key", key, 5).getLog()).contains("heights 2 to 4, and not 5");
    assertThat(node.query("/key", "short", 0).getLog()).contains("32 bytes, not 5");
    assertThat(node.query("/other", "", 0).getLog()).contains("no query /other");
  }

  @Test
  void aCallThatIsOutOfOrderChangesNothing() throws IOException {
    begun().next("a=1");
    refused(node::commit, "without FinalizeBlock");
    refused(() -> node.decide(ScriptedComet.block(1)), "the store's next is 2");
    refused(() -> node.propose(ScriptedComet.block(3)), "the store's next is 2");
    refused(() -> node.decide(ScriptedComet.block(2).clearHash()), "no hash");
    BlockRequest.Builder late = ScriptedComet.block(2);
    late.getTimeBuilder().setSeconds(Long.MAX_VALUE);
    refused(() -> node.decide(late), "out of range");
    node.next("a=2");
    assertThat(read("checks")).isEqualTo("2");
  }

  @Test
  void blocksAreReplayedAfterARestartOfEitherSide() throws IOException {
    start(Nomt.open(temp)).init("hello", 1);
    node.next("a=1");
    FinalizeBlockResponse second = node.decide(ScriptedComet.block(2, "a=2"));
    node.reconnect();
    assertThat(node.info().getLastBlockHeight()).isEqualTo(1);
    assertThat(node.next("a=2")).isEqualTo(second);
    node.close();

    try (Nomt store = Nomt.open(temp)) {
      store.rollback(2);
    }
    start(Nomt.open(temp)).init("hello", 1);
    node.next("a=1");
    assertThat(node.next("a=2")).isEqualTo(second);
  }
}

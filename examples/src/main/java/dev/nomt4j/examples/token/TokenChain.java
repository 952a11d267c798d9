package dev.nomt4j.examples.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nomt4j.Session;
import dev.nomt4j.abci.Application;
import dev.nomt4j.abci.BlockContext;
import dev.nomt4j.abci.Genesis;
import dev.nomt4j.abci.Refusal;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;

/**
 * A token of fixed supply. A payment costs its fee even if the amount is then not there, and a
 * block's fees go to its proposer, who can spend them with the validator's key.
 *
 * <p>The {@code app_state} is {@code {"balances": {"ADDRESS": 1000}}}.
 */
public final class TokenChain implements Application<Payment> {
  static final int MALFORMED = 1;
  static final int OTHER_CHAIN = 2;
  static final int BAD_NONCE = 3;
  static final int BAD_FEE = 4;
  static final int NO_FUNDS = 5;

  private static final long MIN_FEE = 1;

  /** No account's key is like these, since theirs end in zeros. */
  private static final byte[] CHAIN_ID = HexFormat.of().parseHex("ff".repeat(32));

  private static final byte[] FEES = HexFormat.of().parseHex("fe".repeat(32));

  @Override
  public void genesis(Genesis genesis, Session state) throws Refusal {
    state.put(CHAIN_ID, genesis.chainId().getBytes(UTF_8));
    long supply = 0;
    for (Map.Entry<String, JsonNode> account : balances(genesis).properties()) {
      JsonNode balance = account.getValue();
      if (!account.getKey().matches("\\p{XDigit}{40}")
          || !(balance.isInt() || balance.isLong())
          || balance.asLong() < 0
          || balance.asLong() > Long.MAX_VALUE - supply) {
        throw new Refusal("bad address or balance, or a supply of 2^63 or more: " + account);
      }
      supply += balance.asLong();
      Wallet.credit(state, Wallet.key(account.getKey()), balance.asLong());
    }
  }

  private static JsonNode balances(Genesis genesis) throws Refusal {
    try {
      return new ObjectMapper().readTree(genesis.appState()).path("balances");
    } catch (JsonProcessingException e) {
      throw new Refusal("app_state is not JSON: " + e.getOriginalMessage());
    }
  }

  @Override
  public int maxTransactionBytes() {
    return Payment.MAX_BYTES;
  }

  @Override
  public Payment decode(byte[] bytes) throws Refusal {
    return Payment.decode(bytes);
  }

  @Override
  public void check(Payment payment, Session state) throws Refusal {
    byte[] key = Wallet.key(payment.from());
    Wallet sender = Wallet.of(state.get(key));
    if (!Arrays.equals(state.get(CHAIN_ID), payment.chainId().getBytes(UTF_8))) {
      throw new Refusal(OTHER_CHAIN, "the payment is for the chain " + payment.chainId());
    } else if (payment.nonce() != sender.nonce()) {
      throw new Refusal(BAD_NONCE, "the sender's next nonce is " + sender.nonce());
    } else if (payment.fee() < MIN_FEE || payment.fee() > sender.balance()) {
      throw new Refusal(BAD_FEE, "the fee is below " + MIN_FEE + ", or more than the sender has");
    }
    state.put(key, new Wallet(sender.balance() - payment.fee(), sender.nonce() + 1).toBytes());
    Wallet.credit(state, FEES, payment.fee());
  }

  @Override
  public void execute(Payment payment, BlockContext block) throws Refusal {
    Session state = block.state();
    byte[] sender = Wallet.key(payment.from());
    if (Wallet.of(state.get(sender)).balance() < payment.amount()) {
      throw new Refusal(NO_FUNDS, "the sender has less than " + payment.amount());
    }
    Wallet.credit(state, sender, -payment.amount());
    Wallet.credit(state, Wallet.key(payment.to()), payment.amount());
    block.emit("payment", Map.of("from", payment.from(), "to", payment.to()));
  }

  @Override
  public void endBlock(BlockContext block) {
    long fees = Wallet.of(block.state().get(FEES)).balance();
    if (fees > 0) {
      block.state().delete(FEES);
      Wallet.credit(block.state(), Wallet.key(block.proposer()), fees);
    }
  }
}

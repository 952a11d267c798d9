package dev.nomt4j.bench.abci;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.Session;
import dev.nomt4j.abci.Application;
import dev.nomt4j.abci.BlockContext;
import dev.nomt4j.abci.Genesis;
import dev.nomt4j.abci.Refusal;
import dev.nomt4j.examples.token.Payment;
import dev.nomt4j.examples.token.TokenChain;
import java.nio.ByteBuffer;
import java.util.Map;

/** The token, which looks its payments up and so verifies no signature. */
record DecodedToken(TokenChain token, Map<ByteBuffer, Payment> decoded)
    implements Application<Payment> {
  @Override
  public void genesis(Genesis genesis, Session state) throws Refusal {
    token.genesis(genesis, state);
  }

  @Override
  public Payment decode(byte[] bytes) {
    return requireNonNull(decoded.get(ByteBuffer.wrap(bytes)));
  }

  @Override
  public void check(Payment payment, Session state) throws Refusal {
    token.check(payment, state);
  }

  @Override
  public void execute(Payment payment, BlockContext block) throws Refusal {
    token.execute(payment, block);
  }

  @Override
  public void endBlock(BlockContext block) {
    token.endBlock(block);
  }
}

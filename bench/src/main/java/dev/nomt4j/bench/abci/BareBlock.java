package dev.nomt4j.bench.abci;

import dev.nomt4j.Session;
import dev.nomt4j.abci.BlockContext;
import dev.nomt4j.abci.Validator;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** A block that is a session and no more. What the server would report is dropped. */
record BareBlock(Session state, String proposer) implements BlockContext {
  @Override
  public long height() {
    return state.parentHeight() + 1;
  }

  @Override
  public Instant time() {
    return Instant.EPOCH;
  }

  @Override
  public List<String> offenders() {
    return List.of();
  }

  @Override
  public void emit(String type, Map<String, String> attributes) {}

  @Override
  public void setResult(byte[] data) {}

  @Override
  public void update(Validator validator) {}
}

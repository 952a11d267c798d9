package dev.nomt4j.abci;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nomt4j.KeyReader;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.abci.internal.wire.Digests;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * An application whose transactions are words. Each check counts itself under "checks". Then "a=b"
 * sets a key, "a*N" gives it N bytes, and the other words go wrong in the way that they say.
 */
class WordChain implements Application<String> {
  static final String VALIDATOR = "ab".repeat(32);

  final AtomicInteger decoded = new AtomicInteger();
  final AtomicInteger blocks = new AtomicInteger();
  final AtomicInteger restored = new AtomicInteger();

  static byte[] key(String name) {
    return Digests.sha256(name.getBytes(UTF_8));
  }

  static String read(KeyReader state, String name) {
    byte[] value = state.get(key(name));
    return value == null ? null : new String(value, UTF_8);
  }

  static void write(Session state, String name, String value) {
    state.put(key(name), value.getBytes(UTF_8));
  }

  @Override
  public void genesis(Genesis genesis, Session state) throws Refusal {
    if (genesis.appState().equals("bad")) {
      throw new Refusal("no good");
    } else if (!genesis.appState().isEmpty()) {
      write(state, "genesis", genesis.appState());
      state.aux().put(key("note"), new byte[] {1});
    }
  }

  @Override
  public int maxTransactionBytes() {
    return 100;
  }

  @Override
  public long gas(String word) {
    return word.length();
  }

  @Override
  public String decode(byte[] bytes) throws Refusal {
    decoded.incrementAndGet();
    if (bytes.length == 0) {
      throw new Refusal(10, "empty");
    }
    return new String(bytes, UTF_8);
  }

  @Override
  public void check(String word, Session state) throws Refusal {
    String before = read(state, "checks");
    write(state, "checks", before == null ? "1" : String.valueOf(Integer.parseInt(before) + 1));
    if (word.equals("refuse-check") || (word.equals("first") && before != null)) {
      throw new Refusal(11, "checked");
    } else if (word.equals("bug-in-check")) {
      throw new ArithmeticException("a bug");
    }
  }

  @Override
  public void execute(String word, BlockContext block) throws Refusal {
    String[] parts = word.split("[=*]");
    if (word.contains("*")) {
      block.state().put(key(parts[0]), new byte[Integer.parseInt(parts[1])]);
    } else {
      write(block.state(), parts[0], parts[parts.length - 1]);
    }
    block.emit("word", Map.of("text", word, "also", "this"));
    block.setResult(word.getBytes(UTF_8));
    block.update(new Validator(VALIDATOR, word.length()));
    if (word.equals("refuse-execute")) {
      throw new Refusal(12, "x".repeat(5000));
    } else if (word.equals("bug-in-execute")) {
      throw new ArithmeticException("a bug");
    }
  }

  @Override
  public void beginBlock(BlockContext block) {
    blocks.incrementAndGet();
  }

  @Override
  public void endBlock(BlockContext block) {
    String facts = block.height() + " " + block.time() + " " + block.proposer() + block.offenders();
    block.emit("end", Map.of("facts", facts));
  }

  @Override
  public byte[] query(String path, byte[] data, Snapshot state) throws Refusal {
    return switch (path) {
      case "/word" -> String.valueOf(read(state, new String(data, UTF_8))).getBytes(UTF_8);
      case "/bug" -> throw new ArithmeticException("a bug");
      default -> Application.super.query(path, data, state);
    };
  }

  @Override
  public void restored() {
    restored.incrementAndGet();
  }
}

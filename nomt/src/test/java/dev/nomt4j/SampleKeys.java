package dev.nomt4j;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Small keys, values and blocks for tests that spell out their story. */
final class SampleKeys {
  private SampleKeys() {}

  static byte[] key(int number) {
    return ByteBuffer.allocate(32).putInt(number).array();
  }

  static byte[] value(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  /** Freezes a session after one put. */
  static Overlay block(Session session, int key, String value) {
    session.put(key(key), value(value));
    return session.freeze();
  }
}

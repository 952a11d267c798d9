package dev.nomt4j.bench.abci;

import dev.nomt4j.abci.SigningKey;
import dev.nomt4j.examples.token.Payment;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;

/** A genesis of the example token, and seeded payments among its accounts. */
final class Payments {
  private final Random random = new Random(1);
  private final List<SigningKey> keys = new ArrayList<>();
  private final List<String> addresses = new ArrayList<>();

  Payments(int accounts) {
    byte[] seed = new byte[32];
    for (int i = 0; i < accounts; i++) {
      random.nextBytes(seed);
      keys.add(SigningKey.fromSeed(seed));
      addresses.add(Payment.addressOf(keys.get(i)));
    }
  }

  String appState() {
    return addresses.stream()
        .map(address -> "\"" + address + "\": 1000000000")
        .collect(Collectors.joining(", ", "{\"balances\": {", "}}"));
  }

  /** Returns the first payments of a chain. The senders take turns, and pay anyone. */
  List<byte[]> sign(String chainId, int count) {
    List<byte[]> payments = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String to = addresses.get(random.nextInt(keys.size()));
      payments.add(Payment.sign(keys.get(i % keys.size()), to, 5, 1, i / keys.size(), chainId));
    }
    return payments;
  }
}

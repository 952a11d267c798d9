package dev.nomt4j.abci;

import java.time.Instant;
import java.util.List;

/**
 * What CometBFT's {@code genesis.json} says.
 *
 * @param initialHeight the height of the first block
 * @param validators those that have Ed25519 keys
 * @param appState the JSON of {@code app_state}, or empty text if there is none
 */
public record Genesis(
    String chainId, long initialHeight, Instant time, List<Validator> validators, String appState) {
  /** Copies the list. */
  public Genesis {
    validators = List.copyOf(validators);
  }
}

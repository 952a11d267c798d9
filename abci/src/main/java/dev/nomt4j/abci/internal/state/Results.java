package dev.nomt4j.abci.internal.state;

import dev.nomt4j.abci.Refusal;
import dev.nomt4j.abci.internal.wire.Abci.TxResponse;

/** Refusals as results. The server's own codes are in a codespace apart from the application's. */
final class Results {
  static final String CODESPACE = "nomt4j";

  static final int TOO_LARGE = 1;
  static final int NO_STATE = 2;
  static final int HEIGHT_NOT_KEPT = 3;
  static final int BAD_KEY = 4;

  /** A reason may quote its input, and CometBFT stores it. */
  private static final int MAX_REASON_CHARS = 1000;

  private Results() {}

  static TxResponse refused(Refusal refusal) {
    return TxResponse.newBuilder().setCode(refusal.code()).setLog(reason(refusal)).build();
  }

  static TxResponse refusedByServer(int code, String reason) {
    return TxResponse.newBuilder().setCodespace(CODESPACE).setCode(code).setLog(reason).build();
  }

  static String reason(Refusal refusal) {
    String reason = String.valueOf(refusal.getMessage());
    return reason.length() <= MAX_REASON_CHARS
        ? reason
        : reason.substring(0, MAX_REASON_CHARS) + "...";
  }
}

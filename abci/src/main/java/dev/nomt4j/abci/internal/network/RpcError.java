package dev.nomt4j.abci.internal.network;

import java.io.IOException;

/** A node has answered a call, and the answer is an error. */
public final class RpcError extends IOException {
  private static final long serialVersionUID = 1;

  RpcError(String message) {
    super(message);
  }
}

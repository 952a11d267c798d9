package dev.nomt4j.examples.token;

import dev.nomt4j.Nomt;
import dev.nomt4j.abci.AbciServer;
import dev.nomt4j.abci.ServerOptions;
import java.io.IOException;
import java.nio.file.Path;

/** Serves the token to a CometBFT. */
public final class TokenNode {
  private TokenNode() {}

  /** Takes the store's directory, and the address to listen on. */
  public static void main(String[] args) throws IOException, InterruptedException {
    ServerOptions options = ServerOptions.defaults().listen(args[1]);
    try (Nomt store = Nomt.open(Path.of(args[0]));
        AbciServer server = AbciServer.start(store, new TokenChain(), options)) {
      server.await();
    }
  }
}

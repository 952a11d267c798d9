package dev.nomt4j.examples.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nomt4j.Nomt;
import dev.nomt4j.Session;
import dev.nomt4j.abci.AbciServer;
import dev.nomt4j.abci.Application;
import dev.nomt4j.abci.BlockContext;
import dev.nomt4j.abci.Refusal;
import java.nio.file.Path;

/** A chain that proves when it first saw a document. */
public final class Notary implements Application<byte[]> {
  @Override
  public byte[] decode(byte[] digest) throws Refusal {
    if (digest.length != 32) {
      throw new Refusal("send a document's SHA-256");
    }
    return digest;
  }

  @Override
  public void check(byte[] digest, Session state) throws Refusal {
    if (state.get(digest) != null) {
      throw new Refusal("this document is known");
    }
  }

  @Override
  public void execute(byte[] digest, BlockContext block) {
    block.state().put(digest, block.time().toString().getBytes(UTF_8));
  }

  public static void main(String[] args) throws Exception {
    try (Nomt store = Nomt.open(Path.of(args[0]));
        AbciServer server = AbciServer.start(store, new Notary())) {
      server.await();
    }
  }
}

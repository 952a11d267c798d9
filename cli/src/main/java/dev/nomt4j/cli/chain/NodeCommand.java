package dev.nomt4j.cli.chain;

import dev.nomt4j.Nomt;
import dev.nomt4j.abci.AbciServer;
import dev.nomt4j.abci.ServerOptions;
import dev.nomt4j.abci.sql.SqlApplication;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.CreatingCommand;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Serve replicated SQL to a CometBFT, until it is stopped.",
      "Prints the address once it listens. That is CometBFT's proxy_app."
    },
    footer = {"  nomt node db --listen 26658", "  nomt node db --listen unix:///run/nomt.sock"})
public final class NodeCommand extends CreatingCommand {
  @Option(
      names = "--listen",
      paramLabel = "ADDRESS",
      description = "A port on loopback, tcp://HOST:PORT or unix://PATH (default: 26658).")
  String address = "26658";

  @Option(
      names = "--snapshot-interval",
      paramLabel = "N",
      description = "Offer every Nth height to nodes that join; 0 offers none (default: 1000).")
  long snapshotInterval = 1000;

  @Option(
      names = "--retain-blocks",
      paramLabel = "N",
      description = "Let CometBFT delete all but the last N blocks (default: 0, which keeps all).")
  long retainBlocks;

  @Override
  protected void work(Console console) throws IOException {
    ServerOptions serving =
        ServerOptions.defaults()
            .listen(address)
            .snapshotInterval(snapshotInterval)
            .retainBlocks(retainBlocks);
    CompletableFuture<Void> closed = new CompletableFuture<>();
    try (Nomt db = open(options());
        AbciServer server = AbciServer.start(db, new SqlApplication(db), serving)) {
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> {
                    server.close();
                    closed.join();
                  }));
      console.println(server.address());
      console.flush();
      server.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (IllegalStateException stopped) {
      throw new IOException(stopped.getMessage(), stopped);
    } finally {
      closed.complete(null);
    }
  }
}

package dev.nomt4j.bench.abci;

import dev.nomt4j.abci.Application;
import dev.nomt4j.abci.Refusal;
import dev.nomt4j.abci.internal.network.NetworkFiles;
import dev.nomt4j.bench.harness.StoreDirectory;
import dev.nomt4j.examples.token.Payment;
import dev.nomt4j.examples.token.TokenChain;
import dev.nomt4j.trie.Root;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Measures the ABCI server beside a bare store, and a network beside CometBFT's kvstore. */
@Command(
    name = "abci",
    description = "The example token on a bare store, through the ABCI server, and on a network.")
public final class AbciBenchmark implements Callable<Integer> {
  private final PrintWriter out;

  @Option(names = "--accounts", paramLabel = "N", description = "Accounts in the genesis.")
  int accounts = 10_000;

  @Option(names = "--blocks", paramLabel = "N", description = "Blocks in a round.")
  int blocks = 20;

  @Option(names = "--block-size", paramLabel = "N", description = "Payments in a block.")
  int blockSize = 1000;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Timed rounds of each route, after one to warm up. The median is printed.")
  int rounds = 3;

  @Option(
      names = "--network-txs",
      paramLabel = "N",
      description = "Transactions to time on four validators, with cometbft on the PATH; 0 skips.")
  int networkTransactions = 10_000;

  public AbciBenchmark(PrintWriter out) {
    this.out = out;
  }

  @Override
  public Integer call() throws IOException, InterruptedException, Refusal {
    if (accounts < 1 || blocks < 1 || blockSize < 1 || rounds < 1 || networkTransactions < 0) {
      throw new IllegalArgumentException(
          "the numbers must be positive, but --network-txs may be 0");
    }
    Path scratch = Files.createTempDirectory("nomt4j-bench");
    try {
      AdapterRun run = new AdapterRun(new Payments(accounts), blocks, blockSize);
      print("%-20s %-20s %12s %8s", "signatures", "route", "payments/s", "of bare");
      adapter("verified", run, new TokenChain(), scratch);
      adapter("skipped", run, run.withoutSignatures(), scratch);
      if (networkTransactions > 0) {
        network(scratch);
      }
    } finally {
      StoreDirectory.delete(scratch);
    }
    return 0;
  }

  private void adapter(String signatures, AdapterRun run, Application<Payment> token, Path scratch)
      throws IOException, Refusal {
    AdapterRun.Route[] routes = AdapterRun.Route.values();
    double[][] rates = new double[routes.length][rounds];
    Set<Root> roots = new HashSet<>();
    for (int round = -1; round < rounds; round++) {
      for (int route = 0; route < routes.length; route++) {
        AdapterRun.Timing timing = run.time(routes[route], token, scratch.resolve("store"));
        rates[route][Math.max(0, round)] = timing.perSecond();
        roots.add(timing.root());
      }
    }
    if (roots.size() > 1) {
      throw new IllegalStateException("the routes end on different roots: " + roots);
    }
    for (int route = 0; route < routes.length; route++) {
      String name = routes[route].name().toLowerCase(Locale.ROOT).replace('_', ' ');
      double rate = median(rates[route]);
      print("%-20s %-20s %,12.0f %8.2f", signatures, name, rate, rate / median(rates[0]));
    }
  }

  private static double median(double[] rates) {
    Arrays.sort(rates);
    return rates[rates.length / 2];
  }

  private void network(Path scratch) throws IOException, InterruptedException {
    Path cometbft = NetworkFiles.findCometbft();
    if (cometbft == null) {
      print("%nThe network is skipped. It needs cometbft: %s", NetworkFiles.INSTALL_COMMAND);
      return;
    }
    print("%n%-20s %14s %18s", "four validators", "transactions/s", "median latency ms");
    print("token", NetworkRun.token(cometbft, scratch.resolve("token"), networkTransactions));
    print("kvstore", NetworkRun.kvstore(cometbft, scratch.resolve("kv"), networkTransactions));
  }

  private void print(String application, NetworkRun.Rates rates) {
    print("%-20s %,14.0f %18.0f", application, rates.perSecond(), rates.medianMillis());
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void print(String format, Object... values) {
    out.println(String.format(Locale.ROOT, format, values));
    out.flush();
  }
}

package dev.nomt4j.cli.keys;

import dev.nomt4j.Entry;
import dev.nomt4j.KeyRange;
import dev.nomt4j.Nomt;
import dev.nomt4j.Scan;
import dev.nomt4j.Snapshot;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.HeightOption;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.trie.Scheme;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Print KEY,VALUE for each key, in key order.",
      "The output is a state file, which import reads."
    },
    footer = {
      "  nomt scan db --prefix 0xab --limit 10",
      "  nomt scan db --from 0x40 --to 0x80 --reverse",
      "  nomt scan db > state.csv"
    })
public final class ScanCommand implements Subcommand {
  @Mixin StoreArgument store = new StoreArgument();

  @Option(names = "--prefix", paramLabel = "HEX", description = "Only the keys that start so.")
  String prefixHex = "";

  @Option(names = "--from", paramLabel = "HEX", description = "Only the keys from this one up.")
  @Nullable String fromHex;

  @Option(names = "--to", paramLabel = "HEX", description = "Only the keys below this one.")
  @Nullable String toHex;

  @Option(names = "--reverse", description = "Start at the highest key.")
  boolean reverse;

  @Option(names = "--aux", description = "Scan aux, and not the state.")
  boolean aux;

  @Option(names = "--limit", paramLabel = "N", description = "At most N keys.")
  long limit = Long.MAX_VALUE;

  @Mixin HeightOption at = new HeightOption();

  @Override
  public void run(Console console) {
    if (limit < 0) {
      throw new BadInputException("--limit must be 0 or more, not " + limit);
    }
    try (Nomt db = store.read();
        Snapshot view = at.snapshot(db);
        Scan scan = (aux ? view.aux() : view).scan(range(db.scheme()))) {
      for (long count = 0; count < limit && scan.hasNext(); count++) {
        Entry entry = scan.next();
        console.println(Hex.format(entry.key()) + "," + Hex.format(entry.value()));
      }
    }
  }

  /** Returns the keys that both the prefix and the bounds allow. */
  private KeyRange range(Scheme scheme) {
    byte[] prefix = aux ? Hex.parse("the prefix", prefixHex) : Hex.prefix(prefixHex, scheme);
    byte[] from = fromHex == null ? new byte[0] : Hex.parse("--from", fromHex);
    byte[] to = toHex == null ? null : Hex.parse("--to", toHex);
    if (to != null && Arrays.compareUnsigned(from, to) > 0) {
      throw new BadInputException(
          "--from is above --to: it is the lower bound, also with --reverse");
    }
    byte[] start = Arrays.compareUnsigned(from, prefix) > 0 ? from : prefix;
    byte[] end = firstAbove(prefix);
    if (end == null || (to != null && Arrays.compareUnsigned(to, end) < 0)) {
      end = to;
    }
    boolean disjoint = end != null && Arrays.compareUnsigned(start, end) > 0;
    KeyRange range = KeyRange.between(start, disjoint ? start : end);
    return reverse ? range.reversed() : range;
  }

  /** Returns the lowest bound above all that starts with a prefix, or null if there is none. */
  private static byte @Nullable [] firstAbove(byte[] prefix) {
    for (int length = prefix.length; length > 0; length--) {
      byte[] bound = Arrays.copyOf(prefix, length);
      if (++bound[length - 1] != 0) {
        return bound;
      }
    }
    return null;
  }
}

package dev.nomt4j.cli.keys;

import dev.nomt4j.Head;
import dev.nomt4j.Nomt;
import dev.nomt4j.Overlay;
import dev.nomt4j.Session;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.CreatingCommand;
import dev.nomt4j.cli.command.DecimalValuesOption;
import dev.nomt4j.cli.command.NegativeAnswer;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.state.BlockFile;
import dev.nomt4j.cli.input.state.JamTrace;
import dev.nomt4j.cli.input.state.ValueSpelling;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Commit each block of a block file, or the steps of a JAM trace.",
      "Prints HEIGHT ROOT as each block becomes durable. A line of a block file is one block:",
      "  {\"changes\": {\"0xKEY\": \"0xVALUE\", \"0xKEY\": null}, \"root\": \"0xROOT\"}",
      "null deletes. A block that has a root is committed only if it leads there."
    },
    footer = {
      "  nomt apply db blocks.jsonl",
      "  nomt apply db --scheme jam blocks.jsonl.gz",
      "  nomt apply db traces/storage/"
    })
public final class ApplyCommand extends CreatingCommand {

  @Parameters(
      index = "1",
      paramLabel = "FILE",
      description = "A block file, a JAM trace step or a folder of them, or - for standard input.")
  String fileName = "";

  @Mixin DecimalValuesOption decimals = new DecimalValuesOption();

  @Override
  protected void work(Console console) throws IOException {
    boolean isFolder = !fileName.equals("-") && Files.isDirectory(Path.of(fileName));
    List<String> names = isFolder ? JamTrace.filesIn(fileName) : List.of(fileName);
    try (InputFile first = console.open(names.get(0))) {
      if (isFolder || JamTrace.isStep(first)) {
        applyTrace(console, first, names.subList(1, names.size()));
      } else {
        applyBlocks(console, first);
      }
    }
  }

  private void applyTrace(Console console, InputFile first, List<String> rest) throws IOException {
    JamTrace.Step step = JamTrace.read(first);
    try (Nomt db = open(options(Scheme.JAM, first))) {
      TraceReplay replay = new TraceReplay(db, console);
      replay.apply(step, first);
      for (String name : rest) {
        try (InputFile file = console.open(name)) {
          replay.apply(JamTrace.read(file), file);
        }
      }
    }
  }

  private void applyBlocks(Console console, InputFile file) throws IOException {
    ValueSpelling values = decimals.spelling(file::notice);
    try (Nomt db = open(StoreArgument.withSpill(options()))) {
      BlockFile blocks = new BlockFile(file, values);
      SqlWarning warning = new SqlWarning(db);
      Head head = applyNext(db, blocks, file);
      if (head == null) {
        console.message(file.name() + " has no blocks");
      }
      for (; head != null; head = applyNext(db, blocks, file)) {
        console.println(head);
        warning.check(console);
      }
    }
  }

  private static @Nullable Head applyNext(Nomt db, BlockFile blocks, InputFile file)
      throws IOException {
    try (Session session = db.beginSession()) {
      BlockFile.Block block =
          blocks.next(
              db.scheme(),
              (key, value) -> {
                if (value == null) {
                  session.delete(key);
                } else {
                  session.put(key, value);
                }
              });
      if (block == null) {
        return null;
      }
      Overlay overlay = session.freeze();
      if (block.root() != null && !block.root().equals(overlay.root())) {
        throw new NegativeAnswer(
            "%s: root mismatch: the block has the root %s, but on height %s it leads to %s in %s"
                .formatted(
                    file.place(block.line()),
                    block.root(),
                    db.head().height(),
                    overlay.root(),
                    db.scheme()));
      }
      return db.commit(overlay);
    }
  }
}

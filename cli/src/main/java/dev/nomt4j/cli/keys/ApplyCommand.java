package dev.nomt4j.cli.keys;

import dev.nomt4j.Head;
import dev.nomt4j.Nomt;
import dev.nomt4j.Overlay;
import dev.nomt4j.Session;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.CreatingCommand;
import dev.nomt4j.cli.command.NegativeAnswer;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.state.BlockFile;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Commit each block of a block file.",
      "Prints HEIGHT ROOT as each block becomes durable. A line of the file is one block:",
      "  {\"changes\": {\"0xKEY\": \"0xVALUE\", \"0xKEY\": null}, \"root\": \"0xROOT\"}",
      "null deletes. A block that has a root is committed only if it leads there."
    },
    footer = {"  nomt apply db blocks.jsonl", "  nomt apply db --scheme jam blocks.jsonl.gz"})
public final class ApplyCommand extends CreatingCommand {

  @Parameters(
      index = "1",
      paramLabel = "FILE",
      description = "A block file, or - for standard input.")
  String fileName = "";

  @Override
  protected void work(Console console) throws IOException {
    try (InputFile file = console.open(fileName);
        Nomt db = open(StoreArgument.withSpill(options()))) {
      BlockFile blocks = new BlockFile(file);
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

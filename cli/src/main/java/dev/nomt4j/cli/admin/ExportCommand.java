package dev.nomt4j.cli.admin;

import dev.nomt4j.ExportFile;
import dev.nomt4j.Nomt;
import dev.nomt4j.Snapshot;
import dev.nomt4j.cli.command.CommandFailure;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.HeightOption;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.input.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Write the state as chunks with range proofs, for import.",
      "Aux data and history are left out: backup copies those. FILE may be an earlier export."
    },
    footer = {
      "  nomt export db state.nomt",
      "  nomt export db - --at 2 | nomt import copy - --root 0xROOT"
    })
public final class ExportCommand implements Subcommand {
  @Mixin StoreArgument store = new StoreArgument();

  @Parameters(index = "1", paramLabel = "FILE", description = "The file, or - for standard output.")
  String fileName = "";

  @Option(names = "--force", description = "Replace FILE even if it is not an export.")
  boolean force;

  @Mixin HeightOption at = new HeightOption();

  @Override
  public void run(Console console) throws IOException {
    try (Nomt db = store.read();
        Snapshot view = at.snapshot(db)) {
      if (fileName.equals("-")) {
        ExportFile.write(view, console.binaryOut());
        return;
      }
      try {
        writeFile(view, Path.of(fileName).toAbsolutePath());
      } catch (IOException e) {
        throw new IOException(
            "cannot write " + fileName + ": " + CommandFailure.of(e).message(), e);
      }
      console.println(view.head());
    }
  }

  private void writeFile(Snapshot view, Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new BadInputException(fileName + " is a directory, not a file");
    }
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      try (OutputStream pipe = Files.newOutputStream(file)) {
        ExportFile.write(view, pipe);
      }
      return;
    }
    Path target = Files.exists(file) ? file.toRealPath() : file;
    Path folder = Objects.requireNonNull(target.getParent());
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(fileName + ": no such directory");
    }
    if (Files.isSameFile(folder, store.path())) {
      throw new BadInputException(fileName + " is inside the store: export to another directory");
    }
    if (!force && Files.exists(target) && !isExportOrEmpty(target)) {
      throw new BadInputException(
          fileName + " exists and is not an export: name another file, or replace it with --force");
    }
    replace(target, view);
  }

  private static boolean isExportOrEmpty(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] start = in.readNBytes(ImportCommand.EXPORT_MAGIC_BYTES);
      return start.length == 0 || ExportFile.isExport(start);
    }
  }

  /** A failure leaves the last export whole. */
  private static void replace(Path file, Snapshot view) throws IOException {
    Path part = Path.of(file + "." + ProcessHandle.current().pid() + ".part");
    part.toFile().deleteOnExit();
    try (FileChannel channel =
        FileChannel.open(part, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      ExportFile.write(view, Channels.newOutputStream(channel));
      channel.force(true);
    }
    Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
  }
}

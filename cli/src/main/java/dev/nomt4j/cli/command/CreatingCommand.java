package dev.nomt4j.cli.command;

import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.allocator.StoreException;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Map;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** A command that creates its store if there is none, and leaves no empty one if it fails. */
public abstract class CreatingCommand implements Subcommand {
  @Mixin public StoreArgument store = new StoreArgument();

  @Option(
      names = "--scheme",
      paramLabel = "blake3|sha256|jam",
      description = "A new store's scheme (default: blake3). An existing store's must match.")
  public @Nullable Scheme scheme;

  @Option(
      names = "--history",
      paramLabel = "N|all",
      preprocessor = AllHeights.class,
      description =
          "How many commits the store keeps from now on (default: 128). With all it is an archive.")
  @Nullable Integer history;

  @Option(
      names = "--drop-archive",
      description =
          "Make an archive a store with a window again. Only then does it take --history N.")
  boolean dropArchive;

  private boolean archive;

  private @Nullable NewStore created;

  /** Does the command's work, on a store from {@link #open}. */
  protected abstract void work(Console console) throws IOException, SQLException;

  @Override
  public final void run(Console console) throws IOException, SQLException {
    try {
      work(console);
    } catch (IOException | SQLException | RuntimeException | Error failure) {
      try {
        if (created != null) {
          created.remove();
        }
      } catch (IOException | StoreException e) {
        failure.addSuppressed(e);
      }
      throw failure;
    }
  }

  public final Options options() {
    if (archive && history != null) {
      throw new BadInputException("--history is given twice, as all and as " + history);
    }
    if (archive && dropArchive) {
      throw new BadInputException("--history all and --drop-archive exclude each other");
    }
    Options options = archive ? Options.defaults().archive() : Options.defaults();
    options = dropArchive ? options.dropArchive() : options;
    options = history == null ? options : options.history(history);
    return scheme == null ? options : options.scheme(scheme);
  }

  /** Returns the options for a file that brings its own scheme. */
  public final Options options(Scheme implied, InputFile file) {
    if (scheme != null && scheme != implied) {
      throw file.error("its scheme is " + implied + ", not " + scheme);
    }
    return options().scheme(implied);
  }

  public final Nomt open(Options options) {
    created = new NewStore(store.path());
    Nomt db = store.open(options);
    created.opened();
    return db;
  }

  /** Takes the one value of {@code --history} that is not a number. */
  static final class AllHeights implements IParameterPreprocessor {
    @Override
    public boolean preprocess(
        Stack<String> args, CommandSpec command, ArgSpec option, Map<String, Object> info) {
      if (args.isEmpty() || !args.peek().equalsIgnoreCase("all")) {
        return false;
      }
      args.pop();
      ((CreatingCommand) command.userObject()).archive = true;
      return true;
    }
  }
}

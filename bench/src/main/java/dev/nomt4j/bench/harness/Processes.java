package dev.nomt4j.bench.harness;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nomt4j.bench.job.Job;
import dev.nomt4j.bench.job.Scale;
import dev.nomt4j.bench.job.Variant;
import dev.nomt4j.bench.job.Variant.Kind;
import dev.nomt4j.bench.worker.OpenAndClose;
import dev.nomt4j.bench.worker.Worker;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Runs each job in a process of its own, one at a time. */
final class Processes {
  /** Set by {@code bin/bench}: the directory that holds the crates of the Rust peers. */
  private static final String CRATES_PROPERTY = "nomt4j.bench.crates";

  private static final int BASE_HEAP_MIB = 200;

  private final ObjectMapper json = new ObjectMapper();
  private final List<String> ourJvmOptions;
  private final Map<Kind, Path> rustPeers = new EnumMap<>(Kind.class);
  private @Nullable Process running;
  private boolean stopped;

  Processes(List<String> ourJvmOptions) {
    this.ourJvmOptions = ourJvmOptions;
  }

  /** Builds the engine's program, if it has one of its own. */
  void prepare(Variant variant) throws IOException, RunFailedException {
    if (variant.kind().inRust()) {
      rustPeer(variant.kind());
    }
  }

  /** Returns the object that the job's process printed. */
  Map<String, Object> run(Job job) throws IOException, RunFailedException {
    return resultOf(command(job));
  }

  /** Runs a job of our own engine on one core, with the collector that it has on several. */
  Map<String, Object> runOnOneCore(Job job) throws IOException, RunFailedException {
    List<String> command = new ArrayList<>(List.of("taskset", "--cpu-list", firstCore()));
    List<String> java = command(job);
    command.add(java.get(0));
    command.add("-XX:+AlwaysActAsServerClassMachine");
    command.addAll(java.subList(1, java.size()));
    return resultOf(command);
  }

  private static String firstCore() throws IOException, RunFailedException {
    Path status = Path.of("/proc/self/status");
    Matcher list =
        Pattern.compile("Cpus_allowed_list:\\s*(\\d+)")
            .matcher(Files.isReadable(status) ? Files.readString(status) : "");
    if (!list.find()) {
      throw new RunFailedException("keeping a process to one core needs Linux");
    }
    return list.group(1);
  }

  private List<String> command(Job job) throws IOException, RunFailedException {
    String argument = json.writeValueAsString(job);
    Kind kind = job.variant().kind();
    return kind.inRust()
        ? List.of(rustPeer(kind).toString(), argument)
        : java(job.variant(), job.scale(), Worker.class, argument);
  }

  private Map<String, Object> resultOf(List<String> command)
      throws IOException, RunFailedException {
    String line = run("its process", command);
    if (line.isEmpty()) {
      throw new RunFailedException("its process printed no result");
    }
    Map<String, Object> result = json.readValue(line, new TypeReference<>() {});
    if (result.get("skipped") instanceof String reason) {
      throw new RunFailedException(reason);
    }
    return result;
  }

  /** Returns the nanoseconds that a whole process takes to open and close our store. */
  long timeOpening(Variant variant, Path store, Scale scale)
      throws IOException, RunFailedException {
    List<String> command =
        java(
            variant,
            scale,
            OpenAndClose.class,
            store.toString(),
            variant.scheme().name(),
            Long.toString(scale.budgetBytes()),
            Boolean.toString(scale.direct()));
    long start = System.nanoTime();
    run("its process", command);
    return System.nanoTime() - start;
  }

  /** Returns the command for a JVM with the heap that the budget calls for. */
  private List<String> java(Variant variant, Scale scale, Class<?> main, String... arguments) {
    long budgetMib = scale.memoryMib();
    Kind kind = variant.kind();
    // Our caches live on the heap, where the collector needs room too. RocksDB's do not.
    long heapMib =
        switch (kind) {
          case NOMT4J -> budgetMib * 14 / 10;
          case TUWENI -> budgetMib * 14 / 10 - budgetMib / 4;
          case ROCKSDB, NOMT_RS, COMMONWARE -> scale.updatesPerBlock() / 1024;
        };
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-Xmx" + (BASE_HEAP_MIB + heapMib) + "m");
    if (kind == Kind.NOMT4J) {
      command.addAll(ourJvmOptions);
    }
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(arguments));
    return command;
  }

  private Path rustPeer(Kind kind) throws IOException, RunFailedException {
    Path program = rustPeers.get(kind);
    if (program == null) {
      Path crate = Path.of(System.getProperty(CRATES_PROPERTY, "bench"), kind.label());
      String shared = System.getenv().getOrDefault("CARGO_TARGET_DIR", "");
      Path target = shared.isEmpty() ? crate.resolve("target") : Path.of(shared);
      run(
          "cargo build",
          List.of(
              "cargo",
              "build",
              "--quiet",
              "--release",
              "--locked",
              "--bin=" + kind.label(),
              "--manifest-path=" + crate.resolve("Cargo.toml"),
              "--target-dir=" + target));
      program = target.resolve("release").resolve(kind.label());
      rustPeers.put(kind, program);
    }
    return program;
  }

  /** Returns the last line of JSON that a command printed. All else goes to standard error. */
  private String run(String description, List<String> command)
      throws IOException, RunFailedException {
    Process process = start(command);
    String result = "";
    try (BufferedReader lines = process.inputReader(StandardCharsets.UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.startsWith("{\"") || line.equals("{}")) {
          result = line;
        } else {
          System.err.println(line);
        }
      }
    }
    int status = process.onExit().join().exitValue();
    if (status != 0) {
      throw new RunFailedException(description + " exited with status " + status);
    }
    return result;
  }

  private synchronized Process start(List<String> command) throws IOException, RunFailedException {
    if (stopped) {
      throw new IOException("interrupted");
    }
    try {
      running = new ProcessBuilder(command).redirectError(Redirect.INHERIT).start();
      return running;
    } catch (IOException e) {
      throw new RunFailedException(String.valueOf(e.getMessage()));
    }
  }

  /** Kills the running process, and starts no more. */
  synchronized void stop() {
    stopped = true;
    if (running != null) {
      running.destroyForcibly().onExit().join();
    }
  }
}

package dev.nomt4j.cli.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * A folder of lists of facts: {@code VERSION.txt} with what each release added, which never
 * changes, and {@code unreleased.txt} with what has been added since.
 */
public final class ApiRecord {
  private static final String HEADER =
      "# What has been added to the API since the last release. See CONTRIBUTING.md.\n";

  private final Path unreleasedList;
  private final SortedSet<ApiFact> released = new TreeSet<>();
  private final Set<String> releasedOwners;

  /**
   * Reads the released lists.
   *
   * @param checksums the SHA-256 of each release's list, by version
   * @throws IllegalStateException if one of them has changed
   */
  public ApiRecord(Path folder, Map<String, String> checksums) throws IOException {
    for (Map.Entry<String, String> release : checksums.entrySet()) {
      Path list = folder.resolve(release.getKey() + ".txt");
      String actual = sha256(list);
      if (!actual.equals(release.getValue())) {
        throw new IllegalStateException(
            "%s is released and must not change: expected SHA-256 %s, but found %s"
                .formatted(list, release.getValue(), actual));
      }
      released.addAll(read(list));
    }
    unreleasedList = folder.resolve("unreleased.txt");
    releasedOwners = released.stream().map(ApiFact::owner).collect(toSet());
  }

  /** Returns a line for each way in which a build breaks code or scripts written for a release. */
  public List<String> breaks(Set<ApiFact> build) throws IOException {
    List<String> breaks = new ArrayList<>();
    for (ApiFact fact : released) {
      if (fact.orLooser().noneMatch(build::contains)) {
        breaks.add("removed or changed: " + fact);
      }
    }
    Set<ApiFact> recorded = read(unreleasedList);
    for (ApiFact fact : additions(build)) {
      if (!releasedOwners.contains(fact.owner())) {
        continue;
      }
      if (fact.isDemand()) {
        breaks.add("newly demanded of users: " + fact);
      } else if (fact.isCase() && !recorded.contains(fact)) {
        breaks.add("a new case, which only a line written into unreleased.txt allows: " + fact);
      }
    }
    return breaks;
  }

  /** Returns what a build adds but the unreleased list lacks (+), and the reverse (-). */
  public List<String> unrecorded(Set<ApiFact> build) throws IOException {
    Set<ApiFact> added = additions(build);
    Set<ApiFact> recorded = read(unreleasedList);
    return Stream.concat(
            added.stream().filter(fact -> !recorded.contains(fact)).map(fact -> "+ " + fact),
            recorded.stream().filter(fact -> !added.contains(fact)).map(fact -> "- " + fact))
        .toList();
  }

  /** Rewrites the unreleased list with a build's additions, unless the build breaks a release. */
  public void renew(Set<ApiFact> build) throws IOException {
    if (breaks(build).isEmpty()) {
      StringBuilder text = new StringBuilder(HEADER);
      String owner = "";
      for (ApiFact fact : additions(build)) {
        text.append(fact.owner().equals(owner) ? "" : "\n").append(fact).append('\n');
        owner = fact.owner();
      }
      Files.writeString(unreleasedList, text);
    }
  }

  private SortedSet<ApiFact> additions(Set<ApiFact> build) {
    SortedSet<ApiFact> added = new TreeSet<>(build);
    added.removeAll(released);
    return added;
  }

  private static SortedSet<ApiFact> read(Path list) throws IOException {
    return Files.readAllLines(list, UTF_8).stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .map(ApiFact::parse)
        .collect(toCollection(TreeSet::new));
  }

  /** Returns the checksum by which a released file is pinned, in hex. */
  public static String sha256(Path file) throws IOException {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file));
      return HexFormat.of().formatHex(digest);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }
}

package dev.nomt4j.cli.layout;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Which internal packages use which. */
final class PackageGraph {
  private final Map<String, Set<String>> arrows = new TreeMap<>();

  /** An API package gets no arrows, so a cycle through one does not count. */
  PackageGraph(List<SourceFile> files) {
    for (SourceFile file : files) {
      if (file.isClass() && file.isInternal()) {
        arrows
            .computeIfAbsent(file.packageName(), absent -> new TreeSet<>())
            .addAll(file.packagesUsed());
      }
    }
  }

  Set<String> usedBy(String packageName) {
    return arrows.getOrDefault(packageName, Set.of());
  }

  /** Returns the packages of one cycle, with the first again at the end, or none. */
  List<String> findCycle() {
    return findCycle(arrows.keySet(), new ArrayList<>(), new HashSet<>());
  }

  private List<String> findCycle(Set<String> targets, List<String> path, Set<String> visited) {
    for (String target : targets) {
      int earlier = path.indexOf(target);
      path.add(target);
      if (earlier >= 0) {
        return path.subList(earlier, path.size());
      }
      List<String> cycle =
          visited.add(target) ? findCycle(usedBy(target), path, visited) : List.of();
      if (!cycle.isEmpty()) {
        return cycle;
      }
      path.remove(path.size() - 1);
    }
    return List.of();
  }
}

/** Live and frozen overlays, their ancestor index and status. Nothing in it is public. */
@org.jspecify.annotations.NullMarked
module dev.nomt4j.overlay {
  requires static transitive org.jspecify;
  requires static chronicle.map;
  requires static jdk.management;
  requires transitive dev.nomt4j.trie;
  requires org.agrona;

  exports dev.nomt4j.overlay.internal.chronicle to
      dev.nomt4j;
  exports dev.nomt4j.overlay.internal.frozen to
      dev.nomt4j;
  exports dev.nomt4j.overlay.internal.layer to
      dev.nomt4j;
  exports dev.nomt4j.overlay.internal.live to
      dev.nomt4j;
}

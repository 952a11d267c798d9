/** An embedded, authenticated key-value store. Start at {@link dev.nomt4j.Nomt}. */
@org.jspecify.annotations.NullMarked
module dev.nomt4j {
  requires static transitive org.jspecify;
  requires transitive dev.nomt4j.allocator;
  requires transitive dev.nomt4j.trie;
  requires dev.nomt4j.beatree;
  requires dev.nomt4j.overlay;
  requires static jdk.jfr;
  requires org.agrona;

  exports dev.nomt4j;
  exports dev.nomt4j.internal.friend to
      dev.nomt4j.sql;
}

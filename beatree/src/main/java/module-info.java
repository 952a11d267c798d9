/** A copy-on-write B-epsilon tree. Nothing in it is public. */
@org.jspecify.annotations.NullMarked
module dev.nomt4j.beatree {
  requires static transitive org.jspecify;
  requires transitive dev.nomt4j.allocator;

  exports dev.nomt4j.beatree.internal to
      dev.nomt4j;
}

/** Files and pages. Only the exceptions are public. */
@org.jspecify.annotations.NullMarked
module dev.nomt4j.allocator {
  requires static transitive org.jspecify;
  requires org.agrona;

  exports dev.nomt4j.allocator;
  exports dev.nomt4j.allocator.internal.io to
      dev.nomt4j.beatree,
      dev.nomt4j;
  exports dev.nomt4j.allocator.internal.page to
      dev.nomt4j.beatree,
      dev.nomt4j;
  exports dev.nomt4j.allocator.internal.thread to
      dev.nomt4j;
}

/** Root schemes and proofs. A light client needs no other part of nomt4j. */
@org.jspecify.annotations.NullMarked
module dev.nomt4j.trie {
  requires static transitive org.jspecify;
  requires org.bouncycastle.provider;

  exports dev.nomt4j.trie;
  exports dev.nomt4j.trie.internal.diff to
      dev.nomt4j;
  exports dev.nomt4j.trie.internal.hash to
      dev.nomt4j,
      dev.nomt4j.sql,
      dev.nomt4j.cli;
  exports dev.nomt4j.trie.internal.keys to
      dev.nomt4j.overlay,
      dev.nomt4j,
      dev.nomt4j.sql,
      dev.nomt4j.cli;
  exports dev.nomt4j.trie.internal.page to
      dev.nomt4j.overlay,
      dev.nomt4j;
  exports dev.nomt4j.trie.internal.prove to
      dev.nomt4j;
  exports dev.nomt4j.trie.internal.update to
      dev.nomt4j;
  exports dev.nomt4j.trie.internal.verify to
      dev.nomt4j,
      dev.nomt4j.cli;
}

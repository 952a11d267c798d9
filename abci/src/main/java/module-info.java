/** The store as the state of a CometBFT chain. Start at {@link dev.nomt4j.abci.Application}. */
@org.jspecify.annotations.NullMarked
module dev.nomt4j.abci {
  requires static transitive org.jspecify;
  requires transitive dev.nomt4j;
  requires transitive java.sql;
  requires static com.fasterxml.jackson.databind;
  requires static dev.nomt4j.sql;
  requires com.google.protobuf;
  requires org.bouncycastle.provider;

  exports dev.nomt4j.abci;
  exports dev.nomt4j.abci.sql;
  exports dev.nomt4j.abci.internal.network to
      dev.nomt4j.cli;
}

/** Worked examples. As a module, they can reach only what nomt4j exports to everyone. */
@org.jspecify.annotations.NullMarked
module dev.nomt4j.examples {
  requires static org.jspecify;
  requires static com.networknt.schema;
  requires com.fasterxml.jackson.databind;
  requires dev.nomt4j;
  requires dev.nomt4j.abci;
  requires dev.nomt4j.sql;

  exports dev.nomt4j.examples.node to
      dev.nomt4j.cli;
}

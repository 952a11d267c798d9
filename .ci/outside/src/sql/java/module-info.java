module outside {
  requires dev.nomt4j.sql;
}

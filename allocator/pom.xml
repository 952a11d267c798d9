<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.nomt4j</groupId>
    <artifactId>nomt4j-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>nomt4j-allocator</artifactId>
  <name>nomt4j-allocator</name>
  <description>Files and pages: I/O, checksums, free space, the page cache and the meta slots</description>

  <dependencies>
    <dependency>
      <groupId>org.agrona</groupId>
      <artifactId>agrona</artifactId>
    </dependency>
  </dependencies>
</project>

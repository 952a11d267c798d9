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

  <artifactId>nomt4j-beatree</artifactId>
  <name>nomt4j-beatree</name>
  <description>An ordered byte map: a copy-on-write B-epsilon tree</description>

  <dependencies>
    <dependency>
      <groupId>dev.nomt4j</groupId>
      <artifactId>nomt4j-allocator</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>

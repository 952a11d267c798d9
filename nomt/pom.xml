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

  <artifactId>nomt4j</artifactId>
  <name>nomt4j</name>
  <description>An embedded, authenticated key-value store</description>

  <dependencies>
    <dependency>
      <groupId>org.agrona</groupId>
      <artifactId>agrona</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.nomt4j</groupId>
      <artifactId>nomt4j-beatree</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.nomt4j</groupId>
      <artifactId>nomt4j-trie</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.nomt4j</groupId>
      <artifactId>nomt4j-overlay</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.nomt4j</groupId>
      <artifactId>nomt4j-trie</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.openhft</groupId>
      <artifactId>chronicle-map</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>

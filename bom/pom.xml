<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- No parent: it would hand our choice of every other library's version to whoever imports this. -->
  <groupId>dev.nomt4j</groupId>
  <artifactId>nomt4j-bom</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>

  <name>nomt4j-bom</name>
  <description>The versions of nomt4j's jars that belong together</description>

  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0</url>
    </license>
  </licenses>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.nomt4j</groupId>
        <artifactId>nomt4j</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.nomt4j</groupId>
        <artifactId>nomt4j-abci</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.nomt4j</groupId>
        <artifactId>nomt4j-allocator</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.nomt4j</groupId>
        <artifactId>nomt4j-beatree</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.nomt4j</groupId>
        <artifactId>nomt4j-overlay</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.nomt4j</groupId>
        <artifactId>nomt4j-sql</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.nomt4j</groupId>
        <artifactId>nomt4j-integrations</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.nomt4j</groupId>
        <artifactId>nomt4j-trie</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>

<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>bracket</groupId>
    <artifactId>bracket-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>bracket-compiler</artifactId>

  <dependencies>
    <dependency>
      <groupId>bracket</groupId>
      <artifactId>bracket-grammar</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>

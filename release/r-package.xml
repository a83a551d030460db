<?xml version="1.0" encoding="UTF-8"?>
<!-- The R package's source tarball. Paths start from cli/. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>r-package</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <baseDirectory>bracket</baseDirectory>
  <files>
    <file>
      <source>target/bracket.jar</source>
      <outputDirectory>inst/java</outputDirectory>
    </file>
    <file>
      <source>../release/java.options</source>
      <outputDirectory>inst/java</outputDirectory>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>../packages/r</directory>
      <outputDirectory/>
      <includes>
        <include>DESCRIPTION</include>
        <include>NAMESPACE</include>
        <include>R/*.R</include>
        <include>man/*.Rd</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>target/notices</directory>
      <outputDirectory>inst</outputDirectory>
    </fileSet>
  </fileSets>
</assembly>

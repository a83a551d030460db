package bracket.pipeline;

/** This release's number. It is not read from a manifest, which may be a caller's. */
public final class Version {
  /** A test holds this equal to the version in pom.xml. */
  public static final String NUMBER = "0.2.0";

  private Version() {}
}

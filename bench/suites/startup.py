"""Short commands through the launcher, which shares class data, beside the bare jar."""
from harness import JAR, ROOT, SCRATCH, bracket, table, timed


def run(quick):
    plan = ROOT / "specs/vitamin-a.bracket"
    repeats = 3 if quick else 11

    def rows():
        for arguments in (["--version"], ["check", plan], ["run", plan, "--json", "--out", SCRATCH / "out"]):
            shared = bracket(*arguments, repeats=repeats)
            bare = timed(["java", "-Xmx2g", "-jar", JAR, *arguments], repeats)
            assert shared.out == bare.out
            yield arguments[0], shared.seconds, bare.seconds, shared.cpu_seconds, bare.cpu_seconds

    table(["command", "launcher (s)", "java -jar (s)", "launcher (CPU s)", "java -jar (CPU s)"], rows())

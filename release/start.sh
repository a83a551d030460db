# shellcheck shell=sh disable=SC2154
# Starts Java, for the checkout's launcher and the release's. Each sets these before reading it:
#   root     the folder that holds specs/
#   jar      the runnable jar
#   options  the file of Java's options
#   cache    a folder for the class-data archive, which need not exist or be writable

fail() {
  printf 'bracket: error: %s\n' "$2" >&2
  exit "$1"
}

needed="Java 17 or later is needed, on PATH or in JAVA_HOME"
java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") || fail 2 "$needed"

# In the C locale, Java cannot open files whose names are not ASCII.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
  C | POSIX) export LC_ALL=C.UTF-8 ;;
esac

check_java() {
  major=$("$java" -version 2>&1 </dev/null | sed -n 's/.* version "\(1\.\)\{0,1\}\([0-9][0-9]*\).*/\2/p')
  [ "${major:-17}" -ge 17 ] || fail 2 "$needed; $java is Java $major"
}

# Class-data sharing: archives the classes that a typical run loads. An archive suits only one jar
# and one Java, so it is made on first use and named after both.
share_classes() {
  place=$(printf '%s\n' "$jar" "$java" | cksum)
  # shellcheck disable=SC2012
  state=$(LC_ALL=C TZ=UTC0 ls -Llin -- "$jar" "$java" | cksum)
  archive=$cache/${place%% *}-${state%% *}.jsa
  [ ! -f "$archive" ] || return 0
  check_java
  draft=$({ mkdir -p -- "$cache" && mktemp -d "$cache/draft.XXXXXX"; } 2>/dev/null) || return 0
  # An empty archive records a failure, so that not every run tries again.
  "$java" "@$options" -XX:ArchiveClassesAtExit="$draft/classes.jsa" -jar "$jar" \
    run "$root/specs/lipid.bracket" --out "$draft" >/dev/null 2>&1 </dev/null ||
    true 2>/dev/null >"$draft/classes.jsa" || true
  {
    touch -- "$draft/classes.jsa" && rm -f -- "$cache/${place%% *}"-*.jsa && mv -- "$draft/classes.jsa" "$archive"
  } 2>/dev/null || true
  rm -rf -- "$draft"
}

start() {
  share_classes
  terminal=false
  [ ! -t 2 ] || terminal=true
  set -f
  # shellcheck disable=SC2086
  set -- -Dbracket.terminal=$terminal ${BRACKET_JAVA_OPTS:-} -jar "$jar" "$@"
  [ ! -s "$archive" ] || set -- -XX:SharedArchiveFile="$archive" "$@"
  exec "$java" "@$options" "$@"
}

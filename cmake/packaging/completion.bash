# Completion for putlog. The commands and options come from the program's own --help.

_putlog() {
  local program=${1/#\~/$HOME} word=$2 choices
  if ((COMP_CWORD == 1)); then
    choices="--help --version $("$program" --help 2>/dev/null | sed -nE 's/^  ([a-z]+)  +[A-Z].*/\1/p')"
  elif [[ $word == -* ]]; then
    choices=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -nE 's/^  (-., |    )(--[a-z-]+).*/\2/p')
  else
    return 0 # The shell offers files.
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _putlog putlog

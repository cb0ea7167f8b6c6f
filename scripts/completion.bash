# Completion for motebed. It asks the program itself for its commands, options and queries.
# shellcheck shell=bash

_motebed() {
    local program=$1 word=$2 previous=$3 command=${COMP_WORDS[1]} choices
    if ((COMP_CWORD == 1)); then
        choices="--help --version $("$program" --help | sed -n 's/^  \([a-z]*\) .*/\1/p')"
    elif [[ $previous == --engine ]]; then
        choices='process inline'
    elif [[ $word == -* ]]; then
        choices="--help $("$program" help "$command" 2>/dev/null | sed -n 's/^  \(-., \)\?\(--[a-z-]*\).*/\2/p')"
    elif [[ $command == query && $COMP_CWORD == 3 ]]; then
        choices=$("$program" query --json | sed -n 's/^    "name": "\([a-z0-9_-]*\)".*/\1/p')
    elif [[ $command == model && $COMP_CWORD == 2 ]]; then
        choices=$("$program" model --json | sed -n 's/^  "\([a-z]*\)".*/\1/p')
    else
        return # the shell offers files
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _motebed motebed

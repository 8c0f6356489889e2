# shellcheck shell=bash
# Completion for burstlock. Commands and options come from its own help, so they are never out of date.

_burstlock_words() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$1" -- "$2")
}

_burstlock_files() {
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$1")
}

# The first word of each line under a heading of the help on standard input.
_burstlock_listed() {
    sed -n "/^$1:/,/^\$/s/^  \([a-z][a-z0-9-]*\) .*/\1/p"
}

_burstlock() {
    local program=${1/#\~/$HOME} word=$2 previous=$3 command=${COMP_WORDS[1]} help
    COMPREPLY=()
    if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
        _burstlock_words "$("$program" --help 2>/dev/null | _burstlock_listed Commands) --help --version" "$word"
        return
    fi
    # Bash breaks words at = and :, so --limits=ad7 and sim:ad7 arrive in pieces.
    [[ $previous == [=:] ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
    help=$("$program" help "$command" 2>/dev/null) || return 0

    if [[ $word == -* ]]; then
        _burstlock_words "$(sed -n 's/^  \(-., \)\?\(--[a-z0-9-]*\).*/\2/p' <<<"$help")" "$word"
    elif [[ $previous == sim ]]; then
        _burstlock_words "ideal ad723 ad724 ad725" "$word"
    elif [[ $previous == --format ]]; then
        _burstlock_words "s8 u8 s16 u16 f32" "$word"
    elif [[ $previous == --limits || $previous == limits ]]; then
        _burstlock_words "ad723 ad724 ad725 broadcast" "$word"
        _burstlock_files "$word"
    elif [[ $previous == plot ]]; then
        _burstlock_words "$(_burstlock_listed Views <<<"$help")" "$word"
    elif [[ $previous == pattern ]]; then
        _burstlock_words "$("$program" pattern --list | cut -d ' ' -f 1)" "$word"
    else
        _burstlock_files "$word"
    fi
}

complete -F _burstlock burstlock

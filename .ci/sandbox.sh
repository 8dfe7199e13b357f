# shellcheck shell=bash
# Sourced from the repository's root. It gives a check a scratch folder, and small projects to work on.

repository=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

export GIT_AUTHOR_NAME=ci GIT_AUTHOR_EMAIL=ci@example.invalid
export GIT_COMMITTER_NAME=ci GIT_COMMITTER_EMAIL=ci@example.invalid

step() { printf '\n== %s\n' "$1"; }

fail() {
  printf 'failed: %s\n' "$1" >&2
  exit 1
}

# expect STATUS TEXT COMMAND…: the command must exit with that status, and print that text.
expect() {
  local wanted=$1 text=$2 status=0 output
  shift 2
  output=$("$@" 2>&1) || status=$?
  if [[ $status != "$wanted" || $output != *"$text"* ]]; then
    printf '%s\n' "$output" >&2
    fail "$* exited $status; expected $wanted and \"$text\""
  fi
  printf 'ok: %s\n' "$*"
}

need_debian_package() {
  command -v "$1" > /dev/null && return
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq "$1"
}

# Runs a command with a PATH that has no Ruby, compiler or make on it.
without_toolchain() {
  local bin=$scratch/bin folder folders
  if [[ ! -d $bin ]]; then
    mkdir "$bin"
    IFS=: read -ra folders <<< "$PATH"
    for folder in "${folders[@]}"; do
      # The first program of a name wins, as on the PATH, so ln's complaints about the others mean nothing.
      [[ $folder == /* && -d $folder ]] && { ln -s "$folder"/* "$bin" 2> /dev/null || true; }
    done
    rm -f "$bin"/{ruby*,gem,bundle*,cc,c++,c89*,c99*,*gcc*,*g++*,clang*,make,gmake}
  fi
  PATH=$bin "$@"
}

# Says hello and goodbye to a language server. The pauses let it answer before its input ends.
greet_server() {
  local message
  for message in '"id":1,"method":"initialize","params":{"capabilities":{}}' '"id":2,"method":"shutdown"' '"method":"exit"'; do
    printf 'Content-Length: %s\r\n\r\n{"jsonrpc":"2.0",%s}' $((${#message} + 18)) "$message"
    sleep 2
  done
}

clone_repository() { git clone --quiet "$repository" "$1"; }

# Makes a git repository that holds one clean Ruby file, and enters it.
enter_new_project() {
  git init --quiet --initial-branch=main "$scratch/$1"
  cd "$scratch/$1" || exit
  echo node_modules > .gitignore
  printf 'module Tax\n  def self.rate = 0.2\nend\n' > tax.rb
}

# Writes a file that has one static-class finding, with a safe fix.
write_finding() { printf 'class Money\n  def self.cents(amount) = (amount * 100).round\nend\n' > "$1"; }

commit_all() { git add --all && git commit --quiet --message "$1"; }

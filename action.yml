name: mixlint
description: Show where a Ruby class should be a module or a mix-in.
branding:
  icon: layers
  color: red

inputs:
  paths:
    description: The files and folders to report on, one a line. The whole checkout by default.
    default: ""
  args:
    description: More flags for mixlint, split at white space. Quotes have no meaning.
    default: ""
  sarif-file:
    description: Write a SARIF report to this file for code scanning, in place of annotations.
    default: ""

runs:
  using: composite
  steps:
    - name: Build mixlint
      shell: bash
      run: node "$GITHUB_ACTION_PATH/scripts/prepare.mjs"

    # Inputs reach the shell only as variables, so no input can be run as a command.
    - name: Run mixlint
      shell: bash
      env:
        MIXLINT_PATHS: ${{ inputs.paths }}
        MIXLINT_ARGS: ${{ inputs.args }}
        MIXLINT_SARIF_FILE: ${{ inputs.sarif-file }}
      run: |
        if [ -n "$MIXLINT_SARIF_FILE" ]; then
          command=(check --format=sarif "--output=$MIXLINT_SARIF_FILE")
        else
          command=(check --format=github)
        fi
        set -o noglob
        for word in $MIXLINT_ARGS; do command+=("$word"); done
        while IFS= read -r path; do
          case $path in
            "") ;;
            -*) command+=("./$path") ;;
            *) command+=("$path") ;;
          esac
        done <<< "$MIXLINT_PATHS"
        node "$GITHUB_ACTION_PATH/bin/mixlint.js" "${command[@]}"

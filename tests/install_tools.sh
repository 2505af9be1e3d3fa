#!/bin/sh
# The tests need a browser, and use nginx if there is one. $1 is the environment's Python.
set -eu

has_browser() {
  for name in chromium chromium-browser google-chrome google-chrome-stable; do
    command -v "$name" >/dev/null && return 0
  done
  return 1
}

if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
  missing=""
  has_browser || missing="chromium"
  command -v nginx >/dev/null || missing="$missing nginx-light"
  if [ -n "$missing" ]; then
    apt-get update -qq
    # shellcheck disable=SC2086
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $missing >/dev/null || true
  fi
fi
has_browser || "$1" -m playwright install chromium

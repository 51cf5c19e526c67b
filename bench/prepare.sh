#!/usr/bin/env bash
# Runs as root in the Debian 13 root, where the benchmark itself may not install its peers.
exec scripts/setup bench

#!/usr/bin/env bash
# Compiles two small libraries into the Maven repository ./repository. `money` 2.0 renames a method that `report` calls.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# publish ARTIFACT VERSION CLASS BODY [DEPENDENCY]
publish() {
  local folder=repository/com/example/$1/$2
  mkdir -p "$folder"
  echo "package com.example.$1; public class $3 { $4 }" >"$work/$3.java"
  javac -cp "$work/money-1.0" -d "$work/$1-$2" "$work/$3.java"
  jar --create --file "$folder/$1-$2.jar" -C "$work/$1-$2" .
  cat >"$folder/$1-$2.pom" <<END
<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>com.example</groupId><artifactId>$1</artifactId><version>$2</version>
  <dependencies>${5:-}</dependencies>
</project>
END
}

for version in 1.0 1.1 1.2; do
  publish money "$version" Money 'public static String format(int cents) { return cents / 100.0 + " EUR"; }'
done
publish money 2.0 Money 'public static String show(int cents) { return cents / 100.0 + " EUR"; }'
publish report 1.0 Report 'public static void main(String[] words) { System.out.println(com.example.money.Money.format(2450)); }' \
  '<dependency><groupId>com.example</groupId><artifactId>money</artifactId><version>1.0</version></dependency>'

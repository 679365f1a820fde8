name: linectl
arch: ${ARCH}
version: ${VERSION}
version_schema: none
section: misc
maintainer: ${MAINTAINER}
description: |
  Blank planning for a float-glass line
  It chooses the blank sizes that waste least, sends them to the PLC, and gives
  the cutters a pattern for each blank.
depends: [adduser]
contents:
  - {src: dist/stage/linectl, dst: /usr/bin/linectl}
  - {src: dist/stage/linectl.toml, dst: /etc/linectl/linectl.toml, type: config|noreplace}
  - {src: systemd/linectl.service, dst: /lib/systemd/system/linectl.service}
  - {src: dist/stage/linectl.1.gz, dst: /usr/share/man/man1/linectl.1.gz}
  - {src: dist/stage/completion.bash, dst: /usr/share/bash-completion/completions/linectl}
  - {src: dist/stage/completion.zsh, dst: /usr/share/zsh/vendor-completions/_linectl}
  - {src: dist/stage/completion.fish, dst: /usr/share/fish/vendor_completions.d/linectl.fish}
  - {src: packaging/copyright, dst: /usr/share/doc/linectl/copyright}
  - {src: dist/stage/NOTICES.gz, dst: /usr/share/doc/linectl/NOTICES.gz}
  - {src: dist/stage/changelog.gz, dst: /usr/share/doc/linectl/changelog.gz}
  - {src: configs/grafana.json, dst: /usr/share/doc/linectl/configs/grafana.json}
  - {src: README.md, dst: /usr/share/doc/linectl/README.md}
  - {src: docs, dst: /usr/share/doc/linectl/docs, type: tree}
scripts:
  postinstall: packaging/postinstall
  preremove: packaging/preremove

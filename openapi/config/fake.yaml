# A fake's interface and route table. The package and the output file are given in generate.go.
generate:
  # Any router would do, since the templates are ours. This one allows a path such as {token}.gif.
  chi-server: true
output-options:
  name-normalizer: ToCamelCaseWithInitialisms
  additional-initialisms: [ACL, JWK, DMARC, RUA, CC, BCC, ASM, IDs, URIs, MFA]
  skip-prune: true
  overlay: {path: config/overlay.yaml, strict: false} # Most actions are for another service.
  user-templates:
    imports.tmpl: templates/shared.tmpl
    server-interface.tmpl: templates/fake.tmpl
    server-middleware.tmpl: templates/silent.tmpl
    server-handler.tmpl: templates/silent.tmpl

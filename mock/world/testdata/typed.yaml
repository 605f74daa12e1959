# A secret whose values keep their types.
secrets:
  - path: apps/billing/db
    json:
      port: 5432
      tls: true
      account: 9007199254740993
      pin: "007"
      zone: "1"
      hosts: [a, null]
      pool: {idle: 1.10}

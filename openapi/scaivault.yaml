openapi: 3.1.0
info:
  title: ScaiVault
  version: v1
  description: |
    The store for secrets. A call acts in the token's tenant, unless the header X-Tenant-ID or the
    prefix /v1/t/{tenant_id} in place of /v1 names another. The reference page for secrets was not
    available, so listing, deleting and the reply to a write are assumed.
servers:
  - url: https://scaivault.scailabs.ai
security:
  - bearer: []
tags:
  - {name: System}
  - {name: Authentication}
  - {name: Secrets}
  - {name: Policies}
  - {name: Audit}
x-untyped-groups: [dynamic secrets, federation, ACME and DNS providers, the policy test, secret policies,
  partner-wide secrets, audit summaries, identity roles, the workload token exchange]

paths:
  /v1/health:
    get:
      operationId: GetHealth
      tags: [System]
      summary: Reports that the process runs, without checking its dependencies.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/system"}
      x-evidence: documented
      security: []
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/health/ready:
    get:
      operationId: GetReadiness
      tags: [System]
      summary: Reports whether the service can take calls.
      description: |-
        If it cannot, the error is a 503 whose Problems name the failing parts.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/system"}
      x-evidence: documented
      security: []
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Readiness"}}}
        "503":
          description: A dependency is down. This is not the usual error body.
          content:
            application/json:
              schema:
                type: object
                required: [status, checks, errors]
                properties:
                  status: {type: string}
                  checks: {$ref: "#/components/schemas/ReadinessChecks"}
                  errors: {type: object, additionalProperties: {type: string}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/auth/whoami:
    get:
      operationId: GetMe
      tags: [Authentication]
      summary: Returns the identity behind the credential.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/authentication"}
      x-evidence: documented
      x-permission: any
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Me"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/auth/introspect:
    post:
      operationId: IntrospectToken
      tags: [Authentication]
      summary: Describes another token. A bad or expired one is inactive, not an error.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/authentication"}
      x-evidence: documented
      x-permission: admin
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/IntrospectTokenRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Introspection"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/secrets:
    get:
      operationId: ListSecrets
      tags: [Secrets]
      summary: Returns a page of the secrets that the caller may list, without their data.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/sdks/javascript"}
      x-evidence: assumed
      x-permission: secrets:list
      x-list: {at: secrets, paging: cursor}
      parameters:
        - {name: prefix, in: query, description: "Keeps the paths that start with this, such as apps/billing/.", schema: {type: string}}
        - {$ref: "#/components/parameters/Limit"}
        - {$ref: "#/components/parameters/Cursor"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [secrets, cursor, has_more]
                properties:
                  secrets: {type: array, items: {$ref: "#/components/schemas/SecretSummary"}}
                  cursor: {type: [string, "null"]}
                  has_more: {type: boolean}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/secrets/batch:
    post:
      operationId: GetSecrets
      tags: [Secrets]
      summary: Reads up to 100 secrets, and reports failures path by path.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/api-guides/batch-operations"}
      x-evidence: partial
      x-permission: secrets:read
      x-idempotent: true
      x-raw: Client.GetSecrets
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/GetSecretsRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/SecretBatch"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/secrets/{path}:
    parameters:
      - {name: path, in: path, required: true, x-slashes: keep, schema: {type: string}}
    get:
      operationId: GetSecret
      tags: [Secrets]
      summary: Returns a secret with its data.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/api-guides/secrets"}
      x-evidence: documented
      x-permission: secrets:read
      parameters:
        - {name: version, in: query, description: "An older version to read in place of the current one.", schema: {type: integer}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Secret"}}}
        default: {$ref: "#/components/responses/Refusal"}
    put:
      operationId: PutSecret
      tags: [Secrets]
      summary: Creates a secret, or adds a version to it.
      description: |-
        A path has up to 10 segments of a-z, 0-9, _ and -. Each call adds a version, so
        one that may have arrived is not retried.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/api-guides/secrets"}
      x-evidence: partial
      x-permission: secrets:write
      x-may-be-empty: {path: path}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/PutSecretRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/SecretSummary"}}}
        default: {$ref: "#/components/responses/Refusal"}
    delete:
      operationId: DeleteSecret
      tags: [Secrets]
      summary: Deletes a secret with all its versions.
      description: |-
        Unless that is permanent, the path stays reserved for a time, and a write to it
        is refused with [CodeSecretExists].
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/sdks/javascript"}
      x-evidence: assumed
      x-permission: secrets:delete
      parameters:
        - {name: permanent, in: query, description: "Removes the secret for good, and frees its path.", schema: {type: boolean}}
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/policies:
    get:
      operationId: ListPolicies
      tags: [Policies]
      summary: Returns a page of access policies, without their rules.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/policies"}
      x-evidence: documented
      x-permission: policies:read
      x-list: {at: policies, paging: cursor}
      parameters:
        - {name: scope, in: query, description: "Keeps the tenant's own policies, or its partner's.", schema: {$ref: "#/components/schemas/PolicyScope"}}
        - {name: include_inactive, in: query, description: "Lists inactive policies too.", schema: {type: boolean}}
        - {$ref: "#/components/parameters/Limit"}
        - {$ref: "#/components/parameters/Cursor"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [policies, cursor, has_more]
                properties:
                  policies: {type: array, items: {$ref: "#/components/schemas/PolicySummary"}}
                  cursor: {type: [string, "null"]}
                  has_more: {type: boolean}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: CreatePolicy
      tags: [Policies]
      summary: Creates an access policy, which grants nothing until it has a binding.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/policies"}
      x-evidence: documented
      x-permission: policies:write
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreatePolicyRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Policy"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/policies/{policy_id}:
    parameters:
      - {name: policy_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetPolicy
      tags: [Policies]
      summary: Returns a policy with its rules and bindings.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/policies"}
      x-evidence: partial
      x-permission: policies:read
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Policy"}}}
        default: {$ref: "#/components/responses/Refusal"}
    put:
      operationId: UpdatePolicy
      tags: [Policies]
      summary: Replaces a policy's name, description and rules, and keeps its bindings.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/policies"}
      x-evidence: partial
      x-permission: policies:write
      x-idempotent: true
      x-may-be-empty: {id: policy_id}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdatePolicyRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Policy"}}}
        default: {$ref: "#/components/responses/Refusal"}
    delete:
      operationId: DeletePolicy
      tags: [Policies]
      summary: Deletes a policy. One that has bindings is refused with [CodePolicyInUse].
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/policies"}
      x-evidence: partial
      x-permission: policies:write
      parameters:
        - {name: force, in: query, description: "Deletes the bindings too.", schema: {type: boolean}}
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/policies/{policy_id}/bindings:
    parameters:
      - {name: policy_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: ListBindings
      tags: [Policies]
      summary: Returns the bindings of a policy.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/policies"}
      x-evidence: named
      x-permission: policies:read
      x-list: {at: bindings}
      responses:
        "200":
          description: The whole list.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [bindings]
                properties:
                  bindings: {type: array, items: {$ref: "#/components/schemas/Binding"}}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: CreateBinding
      tags: [Policies]
      summary: Grants a policy to a user, a group or a service account.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/policies"}
      x-evidence: partial
      x-permission: policies:write
      x-may-be-empty: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateBindingRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Binding"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/policies/{policy_id}/bindings/{binding_id}:
    parameters:
      - {name: policy_id, in: path, required: true, schema: {type: string}}
      - {name: binding_id, in: path, required: true, schema: {type: string}}
    delete:
      operationId: DeleteBinding
      tags: [Policies]
      summary: Removes a binding.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/policies"}
      x-evidence: named
      x-permission: policies:write
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/audit/logs:
    get:
      operationId: ListAuditEntries
      tags: [Audit]
      summary: Returns a page of the tenant's audit log, which records refusals too.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaivault/reference/audit"}
      x-evidence: documented
      x-permission: audit:read
      x-list: {at: logs, paging: cursor}
      parameters:
        - {name: from, in: query, description: "Keeps the entries from this time on.", schema: {type: string, format: date-time}}
        - {name: to, in: query, description: "Keeps the entries up to this time.", schema: {type: string, format: date-time}}
        - {name: action, in: query, explode: false, description: "Keeps the entries with any of these actions.", schema: {type: array, items: {$ref: "#/components/schemas/AuditAction"}}}
        - {name: identity_id, in: query, description: "Keeps one identity's entries.", schema: {type: string}}
        - {name: identity_type, in: query, description: "Keeps the entries of one kind of identity.", schema: {$ref: "#/components/schemas/IdentityType"}}
        - {name: path_prefix, in: query, description: "Keeps the entries whose secret's path starts with this.", schema: {type: string}}
        - {name: source_ip, in: query, description: "Keeps the entries from one address.", schema: {type: string}}
        - {name: request_id, in: query, description: "Keeps the entries of one call.", schema: {type: string}}
        - {name: success, in: query, x-pointer: true, description: "Keeps only successes, or only refusals.", schema: {type: boolean}}
        - {name: limit, in: query, description: "The size of a page: 100 by default, and 1000 at most.", schema: {type: integer}}
        - {$ref: "#/components/parameters/Cursor"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [logs, cursor, has_more]
                properties:
                  logs: {type: array, items: {$ref: "#/components/schemas/AuditEntry"}}
                  cursor: {type: [string, "null"]}
                  has_more: {type: boolean}
        default: {$ref: "#/components/responses/Refusal"}

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: A ScaiKey JWT or a personal access token.}

  parameters:
    Limit: {name: limit, in: query, description: The size of a page., schema: {type: integer}}
    Cursor: {name: cursor, in: query, description: The NextCursor of the page before., schema: {type: string}}

  responses:
    Refusal:
      description: A refusal.
      content:
        application/json:
          schema:
            type: object
            required: [error]
            properties:
              error:
                type: object
                required: [code, message, request_id]
                properties:
                  code: {type: string}
                  message: {type: string}
                  details: {type: object, additionalProperties: true}
                  request_id: {type: string}

  schemas:
    Health:
      description: A sign of life.
      type: object
      required: [status, timestamp]
      properties:
        status: &status {type: string, x-essential: true}
        timestamp: &time {type: string, format: date-time}
    Readiness:
      description: The state of a service that can take calls.
      type: object
      required: [status, checks]
      properties:
        status: *status
        checks: {$ref: "#/components/schemas/ReadinessChecks"}
    ReadinessChecks:
      description: The state of each dependency, which is ok or error.
      type: object
      required: [database, redis, encryption]
      properties:
        database: {type: string}
        redis: {type: string}
        encryption: {type: string}

    IdentityType:
      description: The kind of an identity.
      type: string
      enum: [user, service_account, group]
    Me:
      description: A caller, as the vault sees it.
      type: object
      required: [identity_id, identity_type, tenant_id, partner_id, scopes]
      properties:
        identity_id: {type: string, x-essential: true, description: "Of the form user:<email> or sa:<name>."}
        identity_type: &identityType {$ref: "#/components/schemas/IdentityType"}
        tenant_id: &accessText {type: string, x-essential: if-present}
        partner_id: {type: string}
        scopes: &accessList {type: array, items: {type: string}, x-essential: if-present}
        display_name: {type: string}
        groups: {type: array, items: {type: string}, x-essential: if-present, description: "Each of the form group:<name>."}
        roles: *accessList
        mfa_verified_at: *time
        token_expires_at: &accessTime {type: string, format: date-time, x-essential: if-present}
    IntrospectTokenRequest:
      description: A token to look into.
      type: object
      x-holds-secret: true
      required: [token]
      properties:
        token: {type: string, format: password}
    Introspection:
      description: The facts of a token. An inactive token has none.
      type: object
      required: [active]
      properties:
        active: {type: boolean, x-essential: true}
        identity_id: &identityID {type: string, description: "Of the form user:<email>, sa:<name> or system:<name>."}
        identity_type: *identityType
        tenant_id: *accessText
        scopes: *accessList
        expires_at: *accessTime
        issued_at: *time

    SecretType:
      description: A hint at what a secret holds. All types are stored alike.
      type: string
      enum: [kv, json, certificate, ssh_key, api_key]
      x-enum-varnames: [KV, JSON, Certificate, SSHKey, APIKey]
    Metadata:
      description: The part of a secret that is not confidential. Custom pairs are in Extra.
      type: object
      x-keep-unknown: true
      additionalProperties: true
      properties:
        description: {type: string}
        tags: &strings {type: array, items: {type: string}}
        owner: {type: string}
    Secret:
      description: A version of a secret, with its data.
      type: object
      x-holds-secret: true
      required: [path, secret_type, version, data]
      properties:
        path: {type: string}
        secret_type: &secretType {$ref: "#/components/schemas/SecretType"}
        version: &version {type: integer, description: Counts from 1.}
        data: &data {type: object, additionalProperties: true, x-go-type: Data, x-essential: true}
        metadata: &metadata {$ref: "#/components/schemas/Metadata"}
        created_at: *time
        updated_at: *time
        expires_at: &expiry {type: [string, "null"], format: date-time, description: Zero means never.}
        last_accessed_at: *time
        rotation_policy_id: {type: string}
        secret_policy_id: {type: string}
    SecretSummary:
      description: A secret without its data.
      type: object
      x-assumed: true
      required: [path, version]
      properties:
        path: {type: string, x-essential: true}
        secret_type: *secretType
        version: *version
        metadata: *metadata
        created_at: *time
        updated_at: *time
        expires_at: *expiry
    PutSecretRequest:
      description: A new version of a secret.
      type: object
      x-holds-secret: true
      required: [data]
      properties:
        data: {type: object, additionalProperties: true, x-go-type: Data}
        secret_type: *secretType
        metadata: *metadata
        options: {$ref: "#/components/schemas/PutSecretOptions"}
    PutSecretOptions:
      description: The settings that decide how long a secret and its versions live.
      type: object
      properties:
        max_versions: {type: integer, description: How many versions to keep.}
        expires_in: {type: string, description: "A duration such as 15m, 48h or 90d."}
        rotation_policy_id: {type: string}
    GetSecretsRequest:
      description: A list of secrets to read.
      type: object
      required: [paths]
      properties:
        paths: {type: array, items: {type: string}, maxItems: 100}
        options: {$ref: "#/components/schemas/GetSecretsOptions"}
    GetSecretsOptions:
      description: The settings of a batch read.
      type: object
      properties:
        include_metadata: {type: boolean}
        fail_fast: {type: boolean, description: Gives up at the first path that fails.}
        version: {type: integer, description: The version to read of every path.}
    SecretBatch:
      description: The outcome of a batch read. Both maps are by path.
      type: object
      x-holds-secret: true
      required: [secrets, errors]
      properties:
        secrets: {type: object, x-go-type: BatchSecrets, x-essential: if-present, additionalProperties: {$ref: "#/components/schemas/BatchSecret"}}
        errors: {type: object, additionalProperties: {$ref: "#/components/schemas/BatchFailure"}}
    BatchSecret:
      description: A secret in a batch.
      type: object
      x-holds-secret: true
      required: [data, version, secret_type]
      properties:
        data: *data
        version: *version
        secret_type: *secretType
        metadata: {$ref: "#/components/schemas/Metadata", x-assumed: true}
    BatchFailure:
      description: The reason why a path in a batch was not read.
      type: object
      required: [code, message]
      properties:
        code: {type: string, description: "Such as [CodeSecretNotFound] or [CodeAccessDenied]."}
        message: {type: string}

    Permission:
      description: An action that a rule allows. Admin stands for all the others.
      type: string
      enum: [read, write, delete, list, rotate, admin]
    Rule:
      description: A grant of permissions on the paths that fit a pattern.
      type: object
      required: [path_pattern, permissions]
      properties:
        path_pattern: {type: string, x-essential: if-present, description: "A glob over the whole path: * is one segment, ** any number, ? one character."}
        permissions: {type: array, x-essential: if-present, items: {$ref: "#/components/schemas/Permission"}}
        conditions: {$ref: "#/components/schemas/Conditions", x-essential: if-present}
    Conditions:
      description: The limits on when a rule applies. A time window, whose shape is not published, is kept in Extra.
      type: object
      x-keep-unknown: true
      additionalProperties: true
      properties:
        ip_ranges: {type: array, items: {type: string}, description: CIDR ranges that the caller must be in.}
        require_mfa: {type: boolean}
    PolicyScope:
      description: The reach of a policy, which is one tenant or all the tenants of a partner.
      type: string
      enum: [tenant, partner]
    Policy:
      description: A set of rules, and the identities that they apply to.
      type: object
      required: [id, name, rules]
      properties:
        id: {type: string}
        <<: &policy
          name: {type: string}
          description: {type: string}
          rules: {type: array, x-essential: if-present, items: {$ref: "#/components/schemas/Rule"}}
        bindings: {type: array, x-essential: if-present, items: {$ref: "#/components/schemas/Binding"}}
        is_active: {type: boolean, x-essential: if-present, description: "False too if the reply leaves it out, as one published example does. [PolicySummary] always has it."}
        created_at: *time
        updated_at: *time
    PolicySummary:
      description: A policy in a list.
      type: object
      required: [id, name, rule_count, binding_count, is_active, created_at, updated_at]
      properties:
        id: {type: string}
        name: {type: string}
        rule_count: {type: integer}
        binding_count: {type: integer}
        is_active: &active {type: boolean, x-essential: if-present}
        created_at: *time
        updated_at: *time
    CreatePolicyRequest:
      description: A new policy, for the tenant unless Scope says otherwise.
      type: object
      required: [name, rules]
      properties:
        <<: *policy
        scope: {$ref: "#/components/schemas/PolicyScope"}
    UpdatePolicyRequest:
      description: The new content of a policy.
      type: object
      x-assumed: true
      required: [name, rules]
      properties:
        <<: *policy
        is_active: {type: boolean, x-pointer: true, description: Nil leaves it as it is.}
    Binding:
      description: A grant of a policy to an identity.
      type: object
      x-assumed: true
      required: [identity_type, identity_id]
      properties:
        id: {type: string, description: "May be empty in a [Policy]; [Client.ListBindings] is the place to look for it."}
        <<: &binding
          identity_type: *identityType
          identity_id:
            type: string
            x-essential: if-present
            description: >-
              Of the form user:<email>, group:<name> or sa:<name>, or an id from ScaiKey. The vault's own
              engines are dynamic:<name> and system:<name>.
          expires_at: {type: [string, "null"], format: date-time, x-essential: if-present, description: Zero means never.}
        created_at: *time
    CreateBindingRequest:
      description: A new binding.
      type: object
      required: [identity_type, identity_id]
      properties: *binding

    AuditAction:
      description: The kind of an audit entry.
      type: string
      enum: [
        read, write, delete, list, rotate, policy_create, policy_update, policy_delete, policy_bind, policy_unbind,
        pki_issue, pki_sign, pki_revoke, pki_ca_create, dynamic_generate, dynamic_renew, dynamic_revoke,
        webhook_delivery, subscription_event, federation_sync, identity_sync, export_created]
      x-enum-varnames: [
        Read, Write, Delete, List, Rotate, PolicyCreate, PolicyUpdate, PolicyDelete, PolicyBind, PolicyUnbind,
        PKIIssue, PKISign, PKIRevoke, PKICACreate, DynamicGenerate, DynamicRenew, DynamicRevoke,
        WebhookDelivery, SubscriptionEvent, FederationSync, IdentitySync, ExportCreated]
    AuditEntry:
      description: An action that was done or refused.
      type: object
      required: [id, timestamp, action, identity_type, identity_id, request_id, success, duration_ms]
      properties:
        id: {type: string}
        timestamp: *time
        action: {$ref: "#/components/schemas/AuditAction"}
        identity_type: *identityType
        identity_id: *identityID
        secret_path: {type: string}
        source_ip: {type: string}
        user_agent: {type: string}
        request_id: {type: string}
        success: {type: boolean}
        duration_ms: {type: integer, x-go-name: DurationMS}
        extra_data: {type: object, additionalProperties: true}

    EventType:
      description: The kind of an event.
      type: string
      enum: [
        secret.created, secret.updated, secret.deleted, secret.rotated, secret.expiring, secret.expired,
        secret.accessed, policy.created, policy.updated, policy.deleted, policy.binding.created,
        policy.binding.deleted, policy.violation, rotation.due, rotation.overdue, rotation.completed,
        rotation.failed, certificate.issued, certificate.renewed, certificate.revoked, certificate.expiring]
    Event:
      description: Something that happened in the vault. It never holds a secret's data.
      type: object
      required: [event_id, event_type, timestamp, data]
      properties:
        event_id: {type: string, x-go-name: ID, description: "The same each time that an event is delivered, which may be twice."}
        event_type: {$ref: "#/components/schemas/EventType", x-go-name: Type, x-essential: true}
        timestamp: {type: string, format: date-time, x-go-name: Time}
        tenant_id: {type: string, x-essential: if-present, description: May be empty in an event from a subscription.}
        partner_id: {type: string}
        identity_id: {type: string, x-go-name: ActorID, description: "Who caused it, such as system:rotation-scheduler."}
        path: {type: string, x-essential: if-present, description: The secret's path. Policies and certificates have none.}
        data: {type: object, additionalProperties: true, description: "Depends on Type. Methods such as [Event.SecretRotated] read the published shapes."}
        request_id: {type: string}
    SecretCreatedData:
      description: The data of secret.created.
      type: object
      required: [version, secret_type, created_by, tags, expires_at]
      properties:
        version: *version
        secret_type: *secretType
        created_by: {type: string}
        tags: *strings
        expires_at: *expiry
    SecretUpdatedData:
      description: The data of secret.updated.
      type: object
      required: [old_version, new_version, updated_by, is_rotation]
      properties:
        old_version: {type: integer}
        new_version: {type: integer}
        updated_by: {type: string}
        is_rotation: {type: boolean, description: Whether a rotation policy caused the write.}
    SecretDeletedData:
      description: The data of secret.deleted.
      type: object
      required: [version_count, deleted_by, permanent]
      properties:
        version_count: {type: integer}
        deleted_by: {type: string}
        permanent: {type: boolean}
        recoverable_until: {type: string, format: date-time, description: Zero after a permanent delete.}
    SecretRotatedData:
      description: The data of secret.rotated. A subscription may give only the two versions.
      type: object
      required: [old_version, new_version, auto_generated]
      properties:
        old_version: {type: integer}
        new_version: {type: integer}
        rotation_policy_id: {type: string}
        rotation_policy_name: {type: string}
        grace_period_ends: {type: string, format: date-time, description: When the old version stops being readable.}
        auto_generated: {type: boolean}
    SecretExpiringData:
      description: The data of secret.expiring.
      type: object
      required: [expires_at, days_remaining, threshold]
      properties:
        expires_at: *time
        days_remaining: {type: integer}
        threshold: {type: string, description: "The warning that was reached, such as 7d."}
    RotationDueData:
      description: The data of rotation.due.
      type: object
      required: [due_now]
      properties:
        due_now: {type: boolean, description: "False for a warning, and true once the vault waits for a new version."}
        threshold: {type: string, x-aliases: [warn_before], description: "The warning that was reached, such as 7d."}

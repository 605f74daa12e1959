openapi: 3.1.0
info:
  title: ScaiGrid
  version: v1
  description: |
    The AI gateway: access control, models, inference, accounting and the ScaiCore module. Most
    requests are published and few replies are, so many reply schemas are assumed. A success may
    also have "status": "ok" beside its data.
servers:
  - url: https://scaigrid.scailabs.ai
security:
  - bearer: []
tags:
  - name: Sign-in
  - name: Users
  - name: API keys
  - name: Roles
  - name: Audit
  - name: Health
  - name: Cores
  - name: Models
  - name: Inference
  - name: Accounting
x-untyped-groups:
  - the sign-in callback, which only a browser calls
  - catalogue administration (writing models, their avatars, backends and providers)
  - model access, model groups and routing policies
  - plain text generation and batches, in both dialects
  - rooms
  - updating and deleting budgets
  - a Core's bundles, checkpoints, plugins, triggers, delegation and logs, and stopping, unpublishing and deleting it
  - modules other than ScaiCore
  - MCP and gRPC

paths:
  /v1/auth/identify:
    post:
      operationId: Identify
      tags: [Sign-in]
      summary: Returns the tenants that an email address can sign in to.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/authentication"}
      x-evidence: documented
      security: []
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/IdentifyRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: &ok {type: string, enum: [ok]}, data: {$ref: "#/components/schemas/Identity"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/auth/authorize:
    post:
      operationId: Authorize
      tags: [Sign-in]
      summary: Starts a sign-in with a PKCE challenge and a state of the caller's making.
      description: Most callers want [Client.BeginLogin], which makes both.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/authentication"}
      x-evidence: documented
      security: []
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/AuthorizeRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Authorization"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/auth/token:
    post:
      operationId: ExchangeCode
      tags: [Sign-in]
      summary: Redeems the code of a sign-in.
      x-raw: Client.ExchangeCode, Client.FinishLogin
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/authentication"}
      x-evidence: partial
      security: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/ExchangeCodeRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/TokenReply"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/auth/refresh:
    post:
      operationId: RefreshTokens
      tags: [Sign-in]
      summary: Spends a refresh token.
      x-raw: Client.RefreshTokens, Client.UserCredential
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/authentication"}
      x-evidence: partial
      security: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/RefreshTokensRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/TokenReply"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/auth/logout:
    post:
      operationId: Logout
      tags: [Sign-in]
      summary: Ends the caller's session, so that its token is refused from now on.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/authentication"}
      x-evidence: documented
      x-signs-out: true
      x-permission: any
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/auth/me:
    get:
      operationId: GetAuthMe
      tags: [Users]
      summary: Returns the same as [Client.GetMe], from another route.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/authentication"}
      x-evidence: partial
      x-permission: any
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Me"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/me:
    get:
      operationId: GetMe
      tags: [Users]
      summary: Returns who the caller is and what they may do.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: any
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Me"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/users:
    get:
      operationId: ListUsers
      tags: [Users]
      summary: Returns a page of the users of the caller's tenant.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: users:manage
      x-list: {at: data.items, paging: cursor}
      parameters:
        - {name: status, in: query, description: Keeps the users with one status., schema: {$ref: "#/components/schemas/UserStatus"}}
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
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/User"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination"}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/users/{user_id}:
    parameters:
      - {name: user_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetUser
      tags: [Users]
      summary: Returns a user.
      description: Reading anyone but oneself needs users:manage.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: any
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/User"}}
        default: {$ref: "#/components/responses/Refusal"}
    delete:
      operationId: DeleteUser
      tags: [Users]
      summary: Soft-deletes a user, revokes their API keys and ends their sessions.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: users:manage
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/users/{user_id}/roles:
    parameters:
      - {name: user_id, in: path, required: true, schema: {type: string}}
    put:
      operationId: SetUserRoles
      tags: [Users]
      summary: Replaces a user's built-in and custom roles.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-may-be-empty: {id: user_id}
      x-permission: users:manage
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/SetUserRolesRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/User"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/users/{user_id}/module-permissions:
    parameters:
      - {name: user_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: ListModulePermissions
      tags: [Users]
      summary: Returns the module permissions that a user holds directly, not through a role.
      description: Reading anyone's but one's own is assumed to need users:manage.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: any
      x-list: {at: data.permissions}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [permissions], properties: {permissions: {type: array, items: {type: string}}}}
        default: {$ref: "#/components/responses/Refusal"}
    put:
      operationId: SetModulePermissions
      tags: [Users]
      summary: Replaces the module permissions that a user holds directly.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: users:manage
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/SetModulePermissionsRequest"}}}
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/api-keys:
    get:
      operationId: ListAPIKeys
      tags: [API keys]
      summary: Returns a page of the caller's own API keys, without their secrets.
      description: The paging is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: any
      x-list: {at: data.items, paging: cursor}
      parameters:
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
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/APIKey"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination"}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: CreateAPIKey
      tags: [API keys]
      summary: Creates a key that has its owner's permissions.
      description: The reply is the only place where the key appears.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: documented
      x-permission: api_keys:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateAPIKeyRequest"}}}
      responses:
        "201":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/CreatedAPIKey"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/api-keys/{key_id}:
    parameters:
      - {name: key_id, in: path, required: true, schema: {type: string}}
    delete:
      operationId: RevokeAPIKey
      tags: [API keys]
      summary: Revokes a key at once and for good, also for the calls under way.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: api_keys:manage
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/groups:
    get:
      operationId: ListGroups
      tags: [Users]
      summary: Returns a page of the tenant's groups, which come from ScaiKey.
      description: The paging and the permission are assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: named
      x-permission: users:manage
      x-list: {at: data.items, paging: cursor}
      parameters:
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
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/Group"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination"}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/groups/{group_id}:
    parameters:
      - {name: group_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetGroup
      tags: [Users]
      summary: Returns a group with its members.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: named
      x-permission: users:manage
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Group"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/role-mappings:
    get:
      operationId: ListRoleMappings
      tags: [Roles]
      summary: Returns a page of the tenant's mappings from groups to roles.
      description: The paging and the permission are assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: named
      x-permission: users:manage
      x-list: {at: data.items, paging: cursor}
      parameters:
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
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/RoleMapping"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination"}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: CreateRoleMapping
      tags: [Roles]
      summary: Gives a role to the members of a ScaiKey group.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: users:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateRoleMappingRequest"}}}
      responses:
        "201":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/RoleMapping"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/role-mappings/{mapping_id}:
    parameters:
      - {name: mapping_id, in: path, required: true, schema: {type: string}}
    put:
      operationId: UpdateRoleMapping
      tags: [Roles]
      summary: Changes the given fields of a mapping.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: named
      x-may-be-empty: {id: mapping_id}
      x-permission: users:manage
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateRoleMappingRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/RoleMapping"}}
        default: {$ref: "#/components/responses/Refusal"}
    delete:
      operationId: DeleteRoleMapping
      tags: [Roles]
      summary: Deletes a mapping, and so takes its role from those who held it that way.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/users-and-access"}
      x-evidence: partial
      x-permission: users:manage
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/custom-roles:
    get:
      operationId: ListCustomRoles
      tags: [Roles]
      summary: Returns a page of the tenant's custom roles.
      description: The paging and the permission are assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/advanced/custom-roles"}
      x-evidence: partial
      x-permission: users:manage
      x-list: {at: data.items, paging: cursor}
      parameters:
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
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/CustomRole"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination"}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: CreateCustomRole
      tags: [Roles]
      summary: Creates a role, for [Client.SetUserRoles] to assign.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/advanced/custom-roles"}
      x-evidence: partial
      x-permission: users:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateCustomRoleRequest"}}}
      responses:
        "201":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/CustomRole"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/custom-roles/available-permissions:
    get:
      operationId: GetAvailablePermissions
      tags: [Roles]
      summary: Returns the permissions that a custom role can be made of.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/advanced/custom-roles"}
      x-evidence: partial
      x-permission: users:manage
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/AvailablePermissions"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/custom-roles/{role_id}:
    parameters:
      - {name: role_id, in: path, required: true, x-reserved: [available-permissions], schema: {type: string}}
    get:
      operationId: GetCustomRole
      tags: [Roles]
      summary: Returns a custom role.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/advanced/custom-roles"}
      x-evidence: documented
      x-permission: users:manage
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/CustomRole"}}
        default: {$ref: "#/components/responses/Refusal"}
    put:
      operationId: UpdateCustomRole
      tags: [Roles]
      summary: Changes the given fields of a custom role.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/advanced/custom-roles"}
      x-evidence: partial
      x-may-be-empty: {id: role_id}
      x-permission: users:manage
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateCustomRoleRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/CustomRole"}}
        default: {$ref: "#/components/responses/Refusal"}
    delete:
      operationId: DeleteCustomRole
      tags: [Roles]
      summary: Deletes a custom role, and so takes its permissions from its holders.
      description: The permission is assumed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/advanced/custom-roles"}
      x-evidence: partial
      x-permission: users:manage
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/audit-log:
    get:
      operationId: ListAuditEntries
      tags: [Audit]
      summary: Returns a page of the audit log.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/reference/audit-log"}
      x-evidence: partial
      x-permission: admin:access or accounting:view_partner
      x-list: {at: data.items, paging: cursor}
      parameters:
        - {$ref: "#/components/parameters/Start"}
        - {$ref: "#/components/parameters/End"}
        - {name: action, in: query, description: "Keeps one action, such as api_key.create.", schema: {type: string}}
        - {name: actor_id, in: query, description: Keeps what one user or service did., schema: {type: string}}
        - {name: resource_type, in: query, description: "Keeps one kind of resource, such as user.", schema: {type: string}}
        - {name: resource_id, in: query, description: Keeps what was done to one resource., schema: {type: string}}
        - {name: status, in: query, description: Keeps the successes or the failures., schema: {$ref: "#/components/schemas/AuditStatus"}}
        - {name: ip_address, in: query, description: Keeps the calls from one address., schema: {type: string}}
        - {$ref: "#/components/parameters/LogLimit"}
        - {$ref: "#/components/parameters/Cursor"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/AuditEntry"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination", x-assumed: true}
        default: {$ref: "#/components/responses/Refusal"}
  /health:
    get:
      operationId: GetHealth
      tags: [Health]
      summary: Reports whether the service is up.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/operations/health-and-monitoring"}
      x-evidence: documented
      security: []
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /health/ready:
    get:
      operationId: GetReadiness
      tags: [Health]
      summary: Reports whether the service can take calls. If not, the error is a 503.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/operations/health-and-monitoring"}
      x-evidence: documented
      security: []
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Readiness"}}}
        default: {$ref: "#/components/responses/Refusal"}
  /metrics:
    get:
      operationId: GetMetrics
      tags: [Health]
      summary: Returns the service's metrics in Prometheus's text format.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaigrid/operations/health-and-monitoring"}
      x-evidence: partial
      security: []
      responses:
        "200":
          description: Success.
          content: {text/plain: {schema: {type: string}}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/modules/scaicore/cores:
    get:
      operationId: ListCores
      tags: [Cores]
      summary: Returns a page of the tenant's Cores.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/modules/scaicore/reference/api"}
      x-evidence: partial
      x-permission: scaicore:view
      x-list: {at: data.items, paging: cursor}
      parameters:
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
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/Core"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination"}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: CreateCore
      tags: [Cores]
      summary: Creates a Core, which does not run until it is started.
      description: Its slug is made from its name, and must be unique in the tenant.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/modules/scaicore/reference/api"}
      x-evidence: partial
      x-permission: scaicore:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateCoreRequest"}}}
      responses:
        "201":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Core"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/modules/scaicore/cores/{core_id}:
    parameters:
      - {name: core_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetCore
      tags: [Cores]
      summary: Returns a Core.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/modules/scaicore/reference/api"}
      x-evidence: partial
      x-permission: scaicore:view
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Core"}}
        default: {$ref: "#/components/responses/Refusal"}
    put:
      operationId: UpdateCore
      tags: [Cores]
      summary: Replaces the given fields of a Core.
      description: That the service leaves the others alone is assumed.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/modules/scaicore/reference/api"}
      x-evidence: partial
      x-may-be-empty: {id: core_id}
      x-permission: scaicore:manage
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateCoreRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Core"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/modules/scaicore/cores/{core_id}/start:
    parameters:
      - {name: core_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: StartCore
      tags: [Cores]
      summary: Starts a Core that is new or in error. One that runs already is refused.
      description: A source that fails validation gives INVALID_SOURCE_IR and leaves the Core in error.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/modules/scaicore/reference/api"}
      x-evidence: partial
      x-may-be-empty: {id: core_id}
      x-permission: scaicore:manage
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Core"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/modules/scaicore/cores/{core_id}/publish:
    parameters:
      - {name: core_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: PublishCore
      tags: [Cores]
      summary: Offers a Core as the chat model scaicore/{tenant_slug}/{core_slug}.
      description: Publishing twice is refused. [CoreMetadata] tells whether it has been done, and has the model's slug.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/modules/scaicore/reference/api"}
      x-evidence: partial
      x-may-be-empty: {id: core_id}
      x-permission: scaicore:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/PublishCoreRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Core"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/modules/scaicore/cores/{core_id}/invoke:
    parameters:
      - {name: core_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: InvokeCore
      tags: [Cores]
      summary: Hands an input to the trigger of a running Core.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/concepts/triggers"}
      x-evidence: partial
      x-may-be-empty: true
      x-timeout: 600
      x-permission: scaicore:manage
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/InvokeCoreRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Invocation"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/modules/scaicore/events:
    get:
      operationId: ListCoreEvents
      tags: [Cores]
      summary: Returns a page of what the tenant's Cores have done.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaiflow/reference/rest-api/scaicore"}
      x-evidence: partial
      x-permission: scaicore:view
      x-list: {at: data.events, paging: cursor}
      parameters:
        - {name: core_id, in: query, description: Keeps one Core's events., schema: {type: string}}
        - {name: limit, in: query, description: The size of a page; 50 by default and 500 at most through ScaiFlow., schema: {type: integer}}
        - {$ref: "#/components/parameters/Cursor"}
      responses:
        "200":
          description: One page, as ScaiFlow's proxy shows it.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [data]
                properties:
                  status: *ok
                  data:
                    type: object
                    required: [events]
                    properties:
                      events: {type: array, items: {$ref: "#/components/schemas/CoreEvent"}}
                      next_cursor: {type: [string, "null"]}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/models:
    get:
      operationId: ListModels
      tags: [Models]
      summary: Returns a page of the models that the tenant can see.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/reference/models-and-routing"}
      x-evidence: documented
      x-permission: models:list
      x-list: {at: data.items, paging: cursor}
      parameters:
        - {name: modality, in: query, description: Keeps one kind of model., schema: {$ref: "#/components/schemas/Modality"}}
        - {name: status, in: query, description: Keeps the models with one status., schema: {$ref: "#/components/schemas/ModelStatus"}}
        - {$ref: "#/components/parameters/Limit"}
        - {$ref: "#/components/parameters/Cursor"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/Model"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination", x-assumed: true}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/models/{slug}:
    parameters:
      - {name: slug, in: path, required: true, x-slashes: escape, schema: {type: string}}
    get:
      operationId: GetModel
      tags: [Models]
      summary: Returns a model by its whole slug, such as openai/gpt-4o.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/reference/models-and-routing"}
      x-evidence: partial
      x-permission: models:list
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Model"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/inference/chat:
    post:
      operationId: Chat
      tags: [Inference]
      summary: Returns a model's answer to a conversation.
      description: To read the answer as it is written, use [Client.StreamChat].
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/reference/inference"}
      x-evidence: partial
      x-timeout: 600
      x-permission: models:use
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/ChatRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/ChatCompletion"}}
            text/event-stream:
              schema: {type: string, description: "With stream set: a ChatChunk an event, perhaps an error event, then [DONE]."}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/inference/embed:
    post:
      operationId: Embed
      tags: [Inference]
      summary: Returns a vector for each text.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/reference/inference"}
      x-evidence: partial
      x-timeout: 600
      x-permission: models:use
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/EmbedRequest"}}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {$ref: "#/components/schemas/Embeddings"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/accounting/usage:
    get:
      operationId: ListUsageRecords
      tags: [Accounting]
      summary: Returns a page of the inference calls that the caller may see.
      description: A call can take 30 seconds to show.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/reference/accounting"}
      x-evidence: documented
      x-permission: accounting:view_own or accounting:view_tenant or accounting:view_partner
      x-list: {at: data.items, paging: cursor}
      parameters:
        - {$ref: "#/components/parameters/Start"}
        - {$ref: "#/components/parameters/End"}
        - {$ref: "#/components/parameters/Period"}
        - {$ref: "#/components/parameters/UsageUser"}
        - {$ref: "#/components/parameters/UsageTenant"}
        - {$ref: "#/components/parameters/UsageModel"}
        - {$ref: "#/components/parameters/UsageBackend"}
        - {$ref: "#/components/parameters/LogLimit"}
        - {$ref: "#/components/parameters/Cursor"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  status: *ok
                  data: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/UsageRecord"}}}}
                  pagination: {$ref: "#/components/schemas/Pagination"}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/accounting/usage/summary:
    get:
      operationId: GetUsageSummary
      tags: [Accounting]
      summary: Returns the totals of the inference calls that the caller may see.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaigrid/reference/accounting"}
      x-evidence: documented
      x-permission: accounting:view_own or accounting:view_tenant or accounting:view_partner
      x-list: {at: data}
      parameters:
        - {$ref: "#/components/parameters/Start"}
        - {$ref: "#/components/parameters/End"}
        - {$ref: "#/components/parameters/Period"}
        - {$ref: "#/components/parameters/UsageUser"}
        - {$ref: "#/components/parameters/UsageTenant"}
        - {$ref: "#/components/parameters/UsageModel"}
        - {$ref: "#/components/parameters/UsageBackend"}
        - {name: group_by, in: query, description: What each total stands for., schema: {$ref: "#/components/schemas/UsageGroup"}}
      responses:
        "200":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {status: *ok, data: {type: array, items: {$ref: "#/components/schemas/UsageTotal"}}}
        default: {$ref: "#/components/responses/Refusal"}

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: An sgk_ API key or a ScaiKey JWT.}

  parameters:
    Limit: {name: limit, in: query, description: The size of a page., schema: {type: integer}}
    LogLimit: {name: limit, in: query, description: The size of a page; 100 by default and 1000 at most., schema: {type: integer}}
    Cursor: {name: cursor, in: query, description: The NextCursor of the page before., schema: {type: string}}
    Start: {name: start, in: query, description: Keeps the entries from this time on., schema: {type: string, format: date-time}}
    End: {name: end, in: query, description: Keeps the entries before this time., schema: {type: string, format: date-time}}
    Period: {name: period, in: query, description: Keeps the calls of one period., schema: {$ref: "#/components/schemas/Period"}}
    UsageUser: {name: user_id, in: query, description: "Keeps one user's calls. It needs accounting:view_tenant.", schema: {type: string}}
    UsageTenant: {name: tenant_id, in: query, description: "Keeps one tenant's calls. It needs accounting:view_partner.", schema: {type: string}}
    UsageModel: {name: model, in: query, description: Keeps the calls to one model., schema: {type: string}}
    UsageBackend: {name: backend_id, in: query, description: Keeps the calls that one backend served., schema: {type: string}}

  responses:
    Refusal:
      description: A refusal.
      content:
        application/json:
          schema:
            type: object
            required: [status, error]
            properties:
              status: {type: string, enum: [error]}
              error:
                type: object
                required: [code, message]
                properties:
                  code: {type: string}
                  message: {type: string}
                  retry_after: {type: number}
                  details: {type: array, items: {type: object, properties: {field: {type: string}, message: {type: string}}}}
              meta: {type: object, properties: {request_id: {type: string}}}

  schemas:
    Pagination:
      description: The place of a page in its list.
      type: object
      x-wire-only: true
      required: [has_more]
      properties:
        has_more: {type: boolean}
        next_cursor: {type: [string, "null"]}

    IdentifyRequest:
      description: An email address to look up.
      type: object
      required: [email]
      properties:
        email: {type: string}
    Identity:
      description: The places where an email address can sign in.
      type: object
      required: [user_exists, tenants]
      properties:
        user_exists: {type: boolean, x-essential: true}
        tenants: {type: array, items: {$ref: "#/components/schemas/Tenant"}, x-essential: if-present}
    Tenant:
      description: A customer to sign in to.
      type: object
      required: [id, slug, display_name]
      properties:
        id: {type: string}
        slug: {type: string}
        display_name: {type: string}
    AuthorizeRequest:
      description: The start of a sign-in.
      type: object
      required: [email, tenant_id, code_challenge, code_challenge_method, redirect_uri, state]
      properties:
        email: {type: string}
        tenant_id: {type: string}
        code_challenge: {type: string, description: "The SHA-256 of the verifier, in base64url."}
        code_challenge_method: {type: string, description: S256.}
        redirect_uri: {type: string}
        state: {type: string}
    Authorization:
      description: A sign-in that waits for the user.
      type: object
      required: [authorize_url, flow_id]
      properties:
        authorize_url: {type: string, description: Where to send the browser., x-essential: true}
        flow_id: {type: string, x-essential: true}
    ExchangeCodeRequest:
      description: The end of a sign-in.
      type: object
      x-assumed: true
      x-holds-secret: true
      required: [code, code_verifier, flow_id]
      properties:
        code: &secret {type: string, format: password}
        code_verifier: *secret
        flow_id: {type: string}
        redirect_uri: {type: string}
        state: {type: string}
    RefreshTokensRequest:
      description: A refresh token to spend.
      type: object
      x-assumed: true
      x-wire-only: true
      required: [refresh_token]
      properties:
        refresh_token: *secret
    TokenReply:
      description: The tokens of a session.
      type: object
      x-assumed: true
      x-wire-only: true
      required: [access_token]
      properties:
        access_token: {type: string, format: password, x-essential: true}
        refresh_token: *secret
        token_type: {type: string}
        expires_in: {type: integer, description: The access token's lifetime in seconds.}

    Role:
      description: A built-in role. They are no ladder, and a user may hold several.
      type: string
      enum: [tenant_viewer, tenant_user, tenant_admin, partner_viewer, partner_admin, super_admin]
    UserStatus:
      description: The standing of a user.
      type: string
      enum: [active, suspended]
    Me:
      description: The caller. For an API key that is its owner, and for a service's token its client id.
      type: object
      x-assumed: true
      required: [id, roles, permissions]
      properties:
        id: {type: string, x-aliases: [user_id]}
        <<: &profile
          tenant_id: {type: string, x-essential: if-present}
          email: {type: string}
          display_name: {type: string}
          status: {$ref: "#/components/schemas/UserStatus", x-essential: if-present}
        roles: {type: array, items: {$ref: "#/components/schemas/Role"}, description: Those from group mappings included., x-essential: if-present}
        permissions: {type: array, items: {type: string}, description: "All that the caller holds, from every source.", x-essential: if-present}
    User:
      description: A person or a service account in one tenant. Users come from ScaiKey.
      type: object
      x-assumed: true
      required: [id, roles, custom_role_ids]
      properties:
        id: {type: string, x-aliases: [user_id]}
        <<: *profile
        roles: {type: array, items: {$ref: "#/components/schemas/Role"}, description: "Those that were set on the user, not those from group mappings.", x-essential: if-present}
        custom_role_ids: {type: array, items: {type: string}, x-essential: if-present}
    SetUserRolesRequest:
      description: The whole of a user's roles. A nil list is sent as an empty one, and clears.
      type: object
      required: [roles, custom_role_ids]
      properties:
        roles: {type: array, items: {$ref: "#/components/schemas/Role"}}
        custom_role_ids: &strings {type: array, items: {type: string}}
    SetModulePermissionsRequest:
      description: The whole of a user's direct module permissions. A nil list clears them.
      type: object
      required: [permissions]
      properties:
        permissions: {type: array, items: {type: string}, description: "Keys such as scaicore:view."}

    APIKey:
      description: An API key without its secret.
      type: object
      x-assumed: true
      required: [id, name]
      properties: &key
        id: {type: string}
        name: {type: string}
        prefix: {type: string}
        scopes: {type: array, items: {type: string}, description: Assumed to be strings; the vendor shows none. A key has its owner's permissions.}
        expires_at: {type: [string, "null"], format: date-time, description: Zero if it never expires., x-essential: if-present}
        created_at: &time {type: string, format: date-time}
    CreatedAPIKey:
      description: A new API key with its secret, which cannot be read again.
      type: object
      x-holds-secret: true
      required: [id, name, key]
      properties:
        <<: *key
        # The key cannot be read again, so no other field may fail the call.
        id: {type: string, x-essential: false}
        expires_at: {type: [string, "null"], format: date-time, description: Zero if it never expires.}
        key: {type: string, format: password, x-essential: true}
    CreateAPIKeyRequest:
      description: A new API key.
      type: object
      required: [name]
      properties:
        name: {type: string}
        expires_at: {type: [string, "null"], format: date-time, description: Zero means never.}
        assigned_user_id: {type: [string, "null"], description: "The key's owner, if a tenant admin makes it for someone else."}

    Group:
      description: A ScaiKey group.
      type: object
      x-assumed: true
      required: [id]
      properties:
        id: {type: string, x-aliases: [group_id]}
        tenant_id: {type: string}
        name: {type: string}
        description: {type: string}
        members: {type: array, items: {$ref: "#/components/schemas/GroupMember"}, description: "Filled by [Client.GetGroup] only.", x-essential: if-present}
    GroupMember:
      description: A user in a group.
      type: object
      x-assumed: true
      required: [id]
      properties:
        id: {type: string, x-aliases: [user_id]}
        email: {type: string}
        display_name: {type: string}

    RoleMapping:
      description: A role that the members of a group hold.
      type: object
      x-assumed: true
      required: [id, scaikey_group, scaigrid_role, auto_revoke]
      properties:
        id: {type: string, x-aliases: [mapping_id]}
        tenant_id: {type: string}
        <<: &mapping
          scaikey_group: {type: string, x-go-name: ScaiKeyGroup, description: The group's name., x-essential: if-present}
          scaigrid_role: {$ref: "#/components/schemas/Role", x-go-name: ScaiGridRole, x-essential: if-present}
          auto_revoke: {type: boolean, description: Takes the role from a user who leaves the group., x-essential: if-present}
    CreateRoleMappingRequest:
      description: A new mapping.
      type: object
      required: [scaikey_group, scaigrid_role, tenant_id, auto_revoke]
      properties: {<<: *mapping, tenant_id: {type: string}}
    UpdateRoleMappingRequest:
      description: A change to a mapping.
      type: object
      x-assumed: true
      x-partial: true
      properties: *mapping

    CustomRole:
      description: A set of permissions that a tenant has named.
      type: object
      required: [id, core_permissions, module_permissions]
      properties:
        id: {type: string}
        tenant_id: {type: string}
        slug: {type: string}
        <<: &role
          name: {type: string}
          description: {type: string}
          core_permissions: {type: array, items: {type: string}, x-essential: if-present}
          module_permissions: {type: array, items: {type: string}, x-essential: if-present}
        created_by: {type: string}
        created_at: *time
        updated_at: *time
    CreateCustomRoleRequest:
      description: A new custom role.
      type: object
      required: [name, slug, core_permissions, module_permissions]
      properties: {<<: *role, slug: {type: string}}
    UpdateCustomRoleRequest:
      description: A change to a custom role. An empty list that is not nil clears.
      type: object
      x-assumed: true
      x-partial: true
      properties: *role
    AvailablePermissions:
      description: The core permissions, and those of the tenant's enabled modules.
      type: object
      x-assumed: true
      required: [core_permissions, module_permissions]
      properties:
        core_permissions: {type: array, items: {type: string}, x-essential: if-present}
        module_permissions: {type: array, items: {type: string}, x-essential: if-present}

    AuditStatus:
      description: The outcome of an audited call.
      type: string
      enum: [SUCCESS, FAILURE]
    ActorType:
      description: The kind of caller behind an audit entry.
      type: string
      enum: [user, service, webhook]
    AuditEntry:
      description: A change that was made or refused.
      type: object
      required: [id, timestamp, action]
      properties:
        id: {type: string}
        timestamp: *time
        action: {type: string, description: Such as api_key.create.}
        actor_id: {type: string}
        actor_email: {type: string}
        actor_type: {$ref: "#/components/schemas/ActorType"}
        tenant_id: {type: string}
        partner_id: {type: string}
        resource_type: {type: string}
        resource_id: {type: string}
        ip_address: {type: string}
        user_agent: {type: string}
        status: {$ref: "#/components/schemas/AuditStatus", x-assumed: true}
        request_id: {type: string, x-assumed: true}

    Health:
      description: A sign of life.
      type: object
      required: [status]
      properties:
        status: {type: string, x-essential: true}
    Readiness:
      description: The state of what the service depends on.
      type: object
      required: [status, checks]
      properties:
        status: {type: string, x-essential: true}
        checks: {$ref: "#/components/schemas/ReadinessChecks"}
    ReadinessChecks:
      description: The outcome of each check, which is "ok" if it passed.
      type: object
      properties:
        database: {type: string}
        redis: {type: string}
        modules: {type: string}

    CoreStatus:
      description: The place of a Core in its lifecycle.
      type: string
      enum: [created, starting, running, paused, stopping, stopped, error, crashed, restarting]
    RuntimeMode:
      description: The kind of input that a running Core waits for. The default is event_driven.
      type: string
      enum: [event_driven, interactive, api, model]
    ConcurrencyMode:
      description: The way in which a Core's instances share work. The default is stateless.
      type: string
      enum: [stateless, entity, singleton]
    CheckpointMode:
      description: The choice of checkpoints that a Core keeps. The default is auto.
      type: string
      enum: [auto, visual_queue, routed]
    PrivilegeLevel:
      description: The trust that a Core runs with. The default is standard.
      type: string
      enum: [standard, elevated, admin]
    CoreMetadata:
      description: A Core's free-form metadata, in which publishing leaves its marks. JSON that is no object reads as none.
      type: object
      x-keep-unknown: lenient
      additionalProperties: true
      properties:
        description: {type: string}
        skills: {description: Bound when the Core starts.}
        published: {type: boolean}
        published_slug: {type: string, description: The model's name in a chat call.}
        published_model_id: {type: string}
        published_backend_id: {type: string}
    Core:
      description: An agent program that ScaiGrid hosts. A deployed flow is one.
      type: object
      x-holds-secret: true
      x-assumed: true
      required: [id]
      properties:
        id: {type: string, x-aliases: [core_id]}
        tenant_id: {type: string}
        slug: {type: string}
        status: {$ref: "#/components/schemas/CoreStatus", x-essential: if-present}
        <<: &core
          name: {type: string}
          runtime_mode: {$ref: "#/components/schemas/RuntimeMode"}
          concurrency_mode: {$ref: "#/components/schemas/ConcurrencyMode"}
          entity_key_field: {type: string, description: Required in entity mode.}
          source: {type: object, additionalProperties: true, description: The compiled program.}
          plugins: {type: array, items: {type: object, additionalProperties: true}}
          environment: {type: object, additionalProperties: true, x-go-type: Environment}
          resource_limits: {}
          checkpoint_mode: {$ref: "#/components/schemas/CheckpointMode"}
          privilege_level: {$ref: "#/components/schemas/PrivilegeLevel"}
          metadata: {$ref: "#/components/schemas/CoreMetadata"}
        identity_mode: {type: string}
        avatar_url: {type: string}
        created_by: {type: string, description: The id of the user who created it.}
        updated_by: {type: string, description: The id of the user who last created or updated it.}
        created_at: *time
        updated_at: *time
    CreateCoreRequest:
      description: A new Core.
      type: object
      x-holds-secret: true
      required: [name]
      properties:
        <<: *core
        avatar_b64: {type: string, description: An image in base64.}
        avatar_content_type: {type: string}
    UpdateCoreRequest:
      description: A change to a Core.
      type: object
      x-holds-secret: true
      x-partial: true
      properties:
        <<: *core
        entity_key_field: {type: string, x-assumed: true, description: Required in entity mode.}
        checkpoint_mode: {$ref: "#/components/schemas/CheckpointMode", x-assumed: true}
        metadata: {$ref: "#/components/schemas/CoreMetadata", x-assumed: true}
    PublishCoreRequest:
      description: The terms on which a Core becomes a model.
      type: object
      properties:
        group_ids: {type: array, items: {type: string}, description: "Model groups to join. They are ignored without models:manage."}
    InvokeCoreRequest:
      description: An input for a Core.
      type: object
      properties:
        input: {type: object, additionalProperties: true}
    Invocation:
      description: A run of a Core.
      type: object
      x-assumed: true
      required: [execution_id]
      properties:
        execution_id: {type: string}
        status: {type: string, x-essential: if-present}
        output: {}
    CoreEvent:
      description: A step in a run of a Core, or an event that its flow emitted.
      type: object
      required: [type, core_id, timestamp]
      properties:
        type: {type: string, description: Such as scaicore.runtime.invocation.started or scaicore.runtime.block.exited., x-essential: true}
        core_id: {type: string}
        timestamp: *time
        payload: {$ref: "#/components/schemas/EventPayload"}
    EventPayload:
      description: The details of an event. Which fields are set depends on its type.
      type: object
      x-keep-unknown: lenient
      additionalProperties: true
      properties:
        execution_id: {type: string}
        node_id: {type: [string, "null"]}
        instance_key: {type: string}
        input: {}
        output: {}
        duration_ms: {type: number, x-go-name: DurationMS}
        block_kind: {type: string}
        result_binding: {type: string}
        result_binding_value: {description: Up to 4 KB.}
        result_binding_truncated: {type: boolean}

    Modality:
      description: The kind of work that a model does.
      type: string
      enum: [chat, embedding, image, audio]
    ModelStatus:
      description: The standing of a model.
      type: string
      enum: [active, deprecated]
    Model:
      description: An entry in the catalogue, which a call names by its slug.
      type: object
      required: [slug]
      properties:
        slug: {type: string, x-essential: true}
        display_name: {type: string}
        modality: {$ref: "#/components/schemas/Modality"}
        context_window: {type: integer}
        max_output_tokens: {type: integer}
        status: {$ref: "#/components/schemas/ModelStatus"}
        health_status: {type: string}
        active_backend_count: {type: integer}
        total_backend_count: {type: integer}

    ChatRole:
      description: The author of a message. Only system and user are in the vendor's examples.
      type: string
      enum: [system, user, assistant, tool]
    ChatMessage:
      description: A turn in a conversation, or in a stream a piece of one.
      type: object
      required: [content]
      properties:
        role: {$ref: "#/components/schemas/ChatRole"}
        content: {type: string, x-essential: if-present}
        tool_calls: {type: array, items: {type: object, additionalProperties: true}, x-assumed: true, x-essential: if-present}
        tool_call_id: {type: string, x-assumed: true}
    ChatRequest:
      description: A conversation for a model to answer.
      type: object
      required: [model, messages]
      properties:
        model: {type: string, description: The model's slug.}
        messages: {type: array, items: {$ref: "#/components/schemas/ChatMessage"}}
        max_tokens: {type: integer, description: Capped at the model's MaxOutputTokens.}
        temperature: {type: number, x-pointer: true, description: From 0 to 2.}
        top_p: {type: number, x-pointer: true}
        stop: {type: [array, string], items: {type: string}, x-go-type: "[]string"}
        seed: {type: integer, format: int64, x-pointer: true}
        stream: {type: boolean, x-wire-only: true}
        tools: {type: array, items: {type: object, additionalProperties: true}}
        tool_choice: {description: A string or an object.}
        metadata: {type: object, additionalProperties: true}
    ChatCompletion:
      description: A model's answer.
      type: object
      required: [choices]
      properties:
        <<: &completion
          id: {type: string, x-assumed: true}
          model: {type: string, x-assumed: true}
          usage: {$ref: "#/components/schemas/TokenUsage", x-assumed: true}
        choices: {type: array, items: {$ref: "#/components/schemas/ChatChoice"}, x-essential: true}
    ChatChoice:
      description: An alternative within an answer.
      type: object
      required: [index, message]
      properties:
        <<: &choice
          index: {type: integer, x-assumed: true}
          finish_reason: {type: string, x-assumed: true, description: Such as stop or length.}
        message: {$ref: "#/components/schemas/ChatMessage", x-essential: true}
    ChatChunk:
      description: A piece of a streamed answer.
      type: object
      required: [choices]
      properties:
        <<: *completion
        choices: {type: array, items: {$ref: "#/components/schemas/ChatChunkChoice"}, x-essential: if-present}
    ChatChunkChoice:
      description: A piece of one alternative.
      type: object
      required: [index, delta]
      properties:
        <<: *choice
        delta: {$ref: "#/components/schemas/ChatMessage", x-essential: if-present}
    TokenUsage:
      description: The tokens that a call took. It is zero where the service does not say.
      type: object
      x-assumed: true
      required: [prompt_tokens, completion_tokens, total_tokens]
      properties:
        prompt_tokens: {type: integer}
        completion_tokens: {type: integer}
        total_tokens: {type: integer}
    EmbedRequest:
      description: The texts to turn into vectors.
      type: object
      required: [model, input]
      properties:
        model: {type: string, description: The model's slug.}
        input: {type: [array, string], items: {type: string}, x-go-type: "[]string"}
        dimensions: {type: integer, description: "The size of each vector, if not the model's own."}
    Embeddings:
      description: The vectors of some texts.
      type: object
      required: [data]
      properties:
        data: {type: array, items: {$ref: "#/components/schemas/Embedding"}, x-essential: true}
        model: {type: string, x-assumed: true}
        usage: {$ref: "#/components/schemas/TokenUsage", x-assumed: true}
    Embedding:
      description: The vector of one text.
      type: object
      required: [index, embedding]
      properties:
        index: {type: integer, description: The text's place in the input., x-essential: if-present}
        embedding: {type: array, items: {type: number}, x-essential: true}

    Period:
      description: A span of time to report on.
      type: string
      enum: [hour, day, week, month]
    UsageGroup:
      description: A way to add usage up.
      type: string
      enum: [model, user, backend, tenant]
    UsageRecord:
      description: An inference call, as it is billed.
      type: object
      required: [id, tokens_in, tokens_out, latency_ms, cost]
      properties:
        id: {type: string}
        model: {type: string}
        backend_id: {type: string}
        user_id: {type: string}
        tenant_id: {type: string}
        tokens_in: {type: integer}
        tokens_out: {type: integer}
        latency_ms: {type: integer, x-go-name: LatencyMS}
        cost: {type: string, description: "A decimal, kept as text so that no digit is lost."}
        created_at: *time
    UsageTotal:
      description: The usage of one model, user, backend or tenant.
      type: object
      required: [group_key, request_count, input_tokens, output_tokens, total_tokens, total_cost]
      properties:
        group_key: {type: string}
        request_count: &count {type: integer, format: int64}
        input_tokens: *count
        output_tokens: *count
        total_tokens: *count
        total_cost: {type: string, description: "What the caller is charged, as a decimal."}
        backend_cost: {type: string, description: "What the provider is paid, as a decimal."}

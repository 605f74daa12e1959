openapi: 3.1.0
info:
  title: ScaiKey
  version: v1
  description: |
    The identity provider. The vendor publishes neither the success bodies of the admin and directory
    routes nor the list envelope. Those schemas are assumed, and contain only fields that the vendor's
    pages name.
servers:
  - url: https://scaikey.scailabs.ai
security:
  - bearer: []
tags:
  - {name: Discovery, description: OpenID configurations and signing keys.}
  - {name: OAuth, description: Signing in and out.}
  - {name: Partners, description: The owners of tenants.}
  - {name: Tenants, description: The customers of partners.}
  - {name: Users, description: People and service accounts.}
  - {name: Groups, description: Groups and their members.}
  - {name: Applications, description: OAuth clients.}
  - {name: Assignments, description: Who has access to an application.}
  - {name: Webhooks, description: Receivers of events.}
x-untyped-groups:
  - admin roles, admin sign-in, sessions and the audit log
  - identity providers, federation, MCP agents and SCIM
  - application registration requests
  - organizational units
  - hosted login, and the signed-in user's own routes
x-unmodelled-routes:
  authenticated:
    - GET /api/v1/admin/users/identity-source/mismatches
    - GET /api/v1/tenants/{tenant_id}/applications/{application_id}/assignees
    - GET /api/v1/admin/admin-roles/
    - POST /api/v1/admin/admin-roles/
    - GET /api/v1/admin/admin-roles/user/{user_id}
    - GET /api/v1/admin/webhooks/events
    - POST /api/v1/admin/auth/logout
    - GET /api/v1/admin/auth/me
    - GET /api/v1/admin/sessions/
    - POST /api/v1/admin/sessions/revoke-all
    - GET /api/v1/admin/sessions/{session_id}
    - DELETE /api/v1/admin/sessions/{session_id}
    - GET /api/v1/admin/audit/
    - GET /api/v1/admin/audit/actions
    - GET /api/v1/admin/audit/resource-types
    - GET /api/v1/admin/identity-providers/
    - POST /api/v1/admin/identity-providers/
    - GET /api/v1/admin/identity-providers/{idp_id}
    - DELETE /api/v1/admin/identity-providers/{idp_id}
    - GET /api/v1/admin/agents/
    - POST /api/v1/admin/agents/
    - GET /api/v1/admin/agents/{agent_id}
    - DELETE /api/v1/admin/agents/{agent_id}
    - GET /api/v1/admin/scim-tokens/
    - POST /api/v1/admin/scim-tokens/
    - GET /api/v1/admin/scim-tokens/endpoint-info
    - DELETE /api/v1/admin/scim-tokens/{token_id}
    - GET /api/v1/admin/registration-requests/
    - POST /api/v1/admin/registration-requests/
    - DELETE /api/v1/admin/registration-requests/{request_id}
    - GET /api/v1/tenants/{tenant_id}/ous
    - POST /api/v1/tenants/{tenant_id}/ous
    - GET /api/v1/tenants/{tenant_id}/ous/tree
    - DELETE /api/v1/tenants/{tenant_id}/ous/{ou_id}
    - POST /api/v1/tenants/{tenant_id}/scim/v2/Bulk
    - GET /api/v1/tenants/{tenant_id}/scim/v2/Users
    - POST /api/v1/tenants/{tenant_id}/scim/v2/Users
    - GET /api/v1/tenants/{tenant_id}/scim/v2/Groups
    - POST /api/v1/tenants/{tenant_id}/scim/v2/Groups
    - GET /api/v1/tenants/{tenant_id}/scim/v2/Groups/{group_id}
    - DELETE /api/v1/tenants/{tenant_id}/scim/v2/Groups/{group_id}
    - GET /api/v1/me
    - PATCH /api/v1/me
    - POST /api/v1/me/password
    - POST /api/v1/me/verify-email
    - GET /api/v1/me/authorized-apps
    - DELETE /api/v1/me/authorized-apps/{client_id}
    - GET /api/v1/me/mfa
    - POST /api/v1/me/mfa/backup-codes/regenerate
    - POST /api/v1/me/mfa/email/enable
    - POST /api/v1/me/mfa/email/confirm
    - POST /api/v1/me/mfa/email/disable
  open:
    - POST /api/v1/auth/tenants/{tenant_slug}/backchannel-logout
    - POST /api/v1/admin/auth/login
    - POST /api/v1/admin/auth/refresh
    - POST /api/v1/public/register/applications
    - GET /api/v1/public/register/applications/{request_id}/status
    - DELETE /api/v1/public/register/applications/{request_id}
    - POST /api/v1/auth/tenants/{tenant_slug}/login
    - POST /api/v1/auth/tenants/{tenant_slug}/forgot-password
    - POST /api/v1/auth/tenants/{tenant_slug}/mfa/email/send
    - POST /api/v1/auth/tenants/{tenant_slug}/mfa/verify
    - POST /api/v1/auth/identify
    - POST /api/v1/auth/authenticate
    - POST /api/v1/auth/login
    - POST /api/v1/auth/logout
    - GET /api/v1/auth/tenants/{tenant_slug}/federation/idps
    - GET /api/v1/auth/tenants/{tenant_slug}/federation/oidc/callback

paths:
  /api/v1/platform/oauth/.well-known/openid-configuration:
    get:
      operationId: GetPlatformDiscovery
      tags: [Discovery]
      summary: Returns the OpenID configuration for global applications.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/platform-oauth"}
      x-evidence: partial
      security: []
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Discovery"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/auth/tenants/{tenant_slug}/.well-known/openid-configuration:
    parameters:
      - {name: tenant_slug, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetTenantDiscovery
      tags: [Discovery]
      summary: Returns a tenant's OpenID configuration.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/oidc"}
      x-evidence: partial
      security: []
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Discovery"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/platform/.well-known/jwks.json:
    get:
      operationId: GetPlatformKeySet
      tags: [Discovery]
      summary: Returns the public keys that sign all tokens.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/platform-oauth"}
      x-evidence: partial
      security: []
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/KeySet"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/auth/tenants/{tenant_slug}/.well-known/jwks.json:
    parameters:
      - {name: tenant_slug, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetTenantKeySet
      tags: [Discovery]
      summary: Returns the same keys as [Client.GetPlatformKeySet], from a tenant's URL.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/oidc"}
      x-evidence: partial
      security: []
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/KeySet"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/platform/oauth/authorize:
    get:
      operationId: AuthorizePlatform
      tags: [OAuth]
      summary: Signs a user in to a global application, in the browser.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/oauth-endpoints"}
      x-evidence: partial
      security: []
      x-raw: OAuth.BeginLogin
      parameters: &authorize
        - {name: response_type, in: query, required: true, schema: {type: string}}
        - {name: client_id, in: query, required: true, schema: {type: string}}
        - {name: redirect_uri, in: query, required: true, schema: {type: string}}
        - {name: scope, in: query, required: true, schema: {type: string}}
        - {name: state, in: query, schema: {type: string}}
        - {name: nonce, in: query, schema: {type: string}}
        - {name: code_challenge, in: query, schema: {type: string}}
        - {name: code_challenge_method, in: query, schema: {type: string}}
        - {name: prompt, in: query, schema: {type: string}}
        - {name: login_hint, in: query, schema: {type: string}}
        - {name: idp_hint, in: query, schema: {type: string}}
      responses: &signedIn
        "200":
          description: The login page, for a browser. The real service may redirect to it.
          x-assumed: true
          content: {text/html: {schema: {type: string}}}
        "302": {description: Back to redirect_uri with a code or an error.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/auth/tenants/{tenant_slug}/oauth/authorize:
    parameters:
      - {name: tenant_slug, in: path, required: true, schema: {type: string}}
    get:
      operationId: AuthorizeTenant
      tags: [OAuth]
      summary: Signs a user in to a tenant or partner application, in the browser.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/oauth-endpoints"}
      x-evidence: partial
      security: []
      x-raw: OAuth.BeginLogin
      parameters: *authorize
      responses: *signedIn
  /api/v1/platform/oauth/token:
    post:
      operationId: IssuePlatformToken
      tags: [OAuth]
      summary: Issues tokens to a global application.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/oauth-endpoints"}
      x-evidence: partial
      security: []
      x-raw: OAuth.FinishLogin, OAuth.UserCredential, OAuth.ServiceCredential
      requestBody:
        required: true
        content: {application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/TokenRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/TokenReply"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/auth/tenants/{tenant_slug}/oauth/token:
    parameters:
      - {name: tenant_slug, in: path, required: true, schema: {type: string}}
    post:
      operationId: IssueTenantToken
      tags: [OAuth]
      summary: Issues tokens to a tenant or partner application.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/oauth-endpoints"}
      x-evidence: partial
      security: []
      x-raw: OAuth.FinishLogin, OAuth.UserCredential, OAuth.ServiceCredential
      requestBody:
        required: true
        content: {application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/TokenRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/TokenReply"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/platform/oauth/logout:
    get:
      operationId: LogoutPlatform
      tags: [OAuth]
      summary: Ends a browser's session, for a global application.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/troubleshooting/oidc-logout-for-global-apps"}
      x-evidence: partial
      security: []
      x-raw: OAuth.LogoutURL
      parameters: &logout
        - {name: post_logout_redirect_uri, in: query, schema: {type: string}}
        - {name: id_token_hint, in: query, schema: {type: string}}
        - {name: state, in: query, schema: {type: string}}
        - {name: client_id, in: query, schema: {type: string}}
      responses: &signedOut
        "200":
          description: The signed-out page, if there is no redirect URI.
          x-assumed: true
          content: {text/plain: {schema: {type: string}}}
        "302": {description: Back to post_logout_redirect_uri with the state.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/auth/tenants/{tenant_slug}/oauth/logout:
    parameters:
      - {name: tenant_slug, in: path, required: true, schema: {type: string}}
    get:
      operationId: LogoutTenant
      tags: [OAuth]
      summary: Ends a browser's session, for a tenant or partner application.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/oidc"}
      x-evidence: named
      security: []
      x-raw: OAuth.LogoutURL
      parameters: *logout
      responses: *signedOut
  /api/v1/admin/partners/:
    get:
      operationId: ListPartners
      tags: [Partners]
      summary: Returns a page of the partners that the caller can access.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/partners"}
      x-evidence: partial
      x-permission: super_admin
      x-list: {at: items, paging: page}
      parameters:
        - {$ref: "#/components/parameters/Page"}
        - {$ref: "#/components/parameters/PerPage"}
        - {$ref: "#/components/parameters/Search"}
        - {name: status, in: query, schema: {$ref: "#/components/schemas/Status"}}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [items]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Partner"}}
                  total: {type: integer}
                  page: {type: integer}
                  per_page: {type: integer}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreatePartner
      tags: [Partners]
      summary: Creates a partner.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/partners"}
      x-evidence: partial
      x-permission: super_admin
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreatePartnerRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Partner"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/admin/partners/{partner_id}:
    parameters:
      - {name: partner_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetPartner
      tags: [Partners]
      summary: Returns a partner.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/partners"}
      x-evidence: partial
      x-permission: super_admin
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Partner"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    patch:
      operationId: UpdatePartner
      tags: [Partners]
      summary: Changes the given fields of a partner.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/partners"}
      x-evidence: named
      x-may-be-empty: {id: partner_id}
      x-permission: super_admin
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdatePartnerRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Partner"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeletePartner
      tags: [Partners]
      summary: Soft-deletes a partner.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/partners"}
      x-evidence: documented
      x-permission: super_admin
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/admin/tenants/:
    get:
      operationId: ListTenants
      tags: [Tenants]
      summary: Returns a page of the tenants that the caller can access.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/tenants"}
      x-evidence: partial
      x-permission: admin:read
      x-list: {at: items, paging: page}
      parameters:
        - {$ref: "#/components/parameters/Page"}
        - {$ref: "#/components/parameters/PerPage"}
        - {$ref: "#/components/parameters/Search"}
        - {name: status, in: query, schema: {$ref: "#/components/schemas/Status"}}
        - {$ref: "#/components/parameters/PartnerFilter"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [items]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Tenant"}}
                  total: {type: integer}
                  page: {type: integer}
                  per_page: {type: integer}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateTenant
      tags: [Tenants]
      summary: Creates a tenant.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/tenants"}
      x-evidence: partial
      x-permission: super_admin
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateTenantRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Tenant"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/admin/tenants/{tenant_id}:
    parameters:
      - {name: tenant_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetTenant
      tags: [Tenants]
      summary: Returns a tenant.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/tenants"}
      x-evidence: partial
      x-permission: admin:read
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Tenant"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    patch:
      operationId: UpdateTenant
      tags: [Tenants]
      summary: Changes the given fields of a tenant.
      description: Changing Status suspends or resumes the tenant. Changing PartnerID moves it to another partner.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/tenants"}
      x-evidence: partial
      x-may-be-empty: {id: tenant_id}
      x-permission: super_admin
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateTenantRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Tenant"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteTenant
      tags: [Tenants]
      summary: Soft-deletes a tenant.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/tenants"}
      x-evidence: documented
      x-permission: super_admin
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/admin/users/:
    get:
      operationId: ListUsers
      tags: [Users]
      summary: Returns a page of the users that the caller can access.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/users"}
      x-evidence: partial
      x-permission: users:read
      x-list: {at: items, paging: page}
      parameters:
        - {$ref: "#/components/parameters/Page"}
        - {$ref: "#/components/parameters/PerPage"}
        - {$ref: "#/components/parameters/Search"}
        - {name: status, in: query, schema: {$ref: "#/components/schemas/Status"}}
        - {$ref: "#/components/parameters/TenantFilter"}
        - {$ref: "#/components/parameters/PartnerFilter"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [items]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/User"}}
                  total: {type: integer}
                  page: {type: integer}
                  per_page: {type: integer}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateUser
      tags: [Users]
      summary: Creates a user.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/users"}
      x-evidence: partial
      x-permission: admin:write
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateUserRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/User"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/admin/users/{user_id}:
    parameters:
      - {name: user_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetUser
      tags: [Users]
      summary: Returns a user.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/users"}
      x-evidence: named
      x-permission: users:read
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/User"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    patch:
      operationId: UpdateUser
      tags: [Users]
      summary: Changes the given fields of a user.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/users"}
      x-evidence: named
      x-may-be-empty: {id: user_id}
      x-permission: admin:write
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateUserRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/User"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteUser
      tags: [Users]
      summary: Soft-deletes a user.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/users"}
      x-evidence: named
      x-permission: admin:write
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/admin/groups/:
    get:
      operationId: ListGroups
      tags: [Groups]
      summary: Returns a page of the groups that the caller can access.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/groups"}
      x-evidence: partial
      x-permission: groups:read
      x-list: {at: items, paging: page}
      parameters:
        - {$ref: "#/components/parameters/Page"}
        - {$ref: "#/components/parameters/PerPage"}
        - {$ref: "#/components/parameters/Search"}
        - {$ref: "#/components/parameters/TenantFilter"}
        - {$ref: "#/components/parameters/PartnerFilter"}
        - {name: group_type, in: query, description: Returns only the groups of one type., schema: {$ref: "#/components/schemas/GroupType"}}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [items]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Group"}}
                  total: {type: integer}
                  page: {type: integer}
                  per_page: {type: integer}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateGroup
      tags: [Groups]
      summary: Creates a group.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/groups"}
      x-evidence: partial
      x-permission: admin:write
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateGroupRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Group"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/admin/groups/{group_id}:
    parameters:
      - {name: group_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetGroup
      tags: [Groups]
      summary: Returns a group.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/groups"}
      x-evidence: partial
      x-permission: groups:read
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Group"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    patch:
      operationId: UpdateGroup
      tags: [Groups]
      summary: Changes the given fields of a group.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/groups"}
      x-evidence: named
      x-may-be-empty: {id: group_id}
      x-permission: admin:write
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateGroupRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Group"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteGroup
      tags: [Groups]
      summary: Soft-deletes a group.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/groups"}
      x-evidence: documented
      x-permission: admin:write
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/admin/groups/{group_id}/members:
    parameters:
      - {name: group_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: ListGroupMembers
      tags: [Groups]
      summary: Returns a page of a group's direct members, both users and groups.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/groups"}
      x-evidence: assumed
      x-permission: groups:read
      x-list: {at: items, paging: page}
      parameters:
        - {$ref: "#/components/parameters/Page"}
        - {$ref: "#/components/parameters/PerPage"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [items]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/GroupMember"}}
                  total: {type: integer}
                  page: {type: integer}
                  per_page: {type: integer}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: AddGroupMember
      tags: [Groups]
      summary: Adds a user to a group, or nests another group in it.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/groups"}
      x-evidence: assumed
      x-may-be-empty: true
      x-permission: admin:write
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/AddGroupMemberRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/GroupMember"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/admin/groups/{group_id}/members/{member_id}:
    parameters:
      - {name: group_id, in: path, required: true, schema: {type: string}}
      - {name: member_id, in: path, required: true, schema: {type: string}}
    delete:
      operationId: RemoveGroupMember
      tags: [Groups]
      summary: Removes a user or a nested group from a group.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/groups"}
      x-evidence: assumed
      x-permission: admin:write
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/admin/applications/:
    get:
      operationId: ListApplications
      tags: [Applications]
      summary: Returns a page of the applications that the caller can access.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/applications"}
      x-evidence: partial
      x-permission: admin:read
      x-list: {at: items, paging: page}
      parameters:
        - {$ref: "#/components/parameters/Page"}
        - {$ref: "#/components/parameters/PerPage"}
        - {$ref: "#/components/parameters/Search"}
        - {$ref: "#/components/parameters/TenantFilter"}
        - {$ref: "#/components/parameters/PartnerFilter"}
        - {name: scope, in: query, description: Returns only the applications of one scope., schema: {$ref: "#/components/schemas/ApplicationScope"}}
        - {name: application_type, in: query, description: Returns only the applications of one type., schema: {$ref: "#/components/schemas/ApplicationType"}}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [items]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Application"}}
                  total: {type: integer}
                  page: {type: integer}
                  per_page: {type: integer}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateApplication
      tags: [Applications]
      summary: Creates an application.
      description: The client secret appears only in this reply.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/applications"}
      x-evidence: partial
      x-permission: admin:write
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateApplicationRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/CreatedApplication"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/admin/applications/{application_id}:
    parameters:
      - {name: application_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetApplication
      tags: [Applications]
      summary: Returns an application.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/applications"}
      x-evidence: named
      x-permission: admin:read
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Application"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    patch:
      operationId: UpdateApplication
      tags: [Applications]
      summary: Changes the given fields of an application.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/applications"}
      x-evidence: partial
      x-may-be-empty: {id: application_id}
      x-permission: admin:write
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateApplicationRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Application"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteApplication
      tags: [Applications]
      summary: Soft-deletes an application.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/applications"}
      x-evidence: named
      x-permission: admin:write
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/tenants/{tenant_id}/applications/{application_id}/effective-users:
    parameters:
      - {name: tenant_id, in: path, required: true, schema: {type: string}}
      - {name: application_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: ListEffectiveUsers
      tags: [Assignments]
      summary: Returns a page of a tenant's users who have access to an application.
      description: "The application ID \"me\" means the caller's own application."
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/app-assignments"}
      x-evidence: partial
      x-permission: admin:read
      x-list: {at: data, paging: page}
      parameters:
        - {$ref: "#/components/parameters/Page"}
        - {$ref: "#/components/parameters/PerPage"}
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
                  data: {type: array, items: {$ref: "#/components/schemas/User"}}
                  pagination:
                    type: object
                    properties: {total: {type: integer}, page: {type: integer}, per_page: {type: integer}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/tenants/{tenant_id}/groups/{group_id}/applications:
    parameters:
      - {name: tenant_id, in: path, required: true, schema: {type: string}}
      - {name: group_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: ListGroupApplications
      tags: [Assignments]
      summary: Returns the applications assigned to a group.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/app-assignments"}
      x-evidence: partial
      x-permission: groups:read
      x-list: {at: data}
      responses:
        "200":
          description: All of them.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [data]
                properties:
                  data: {type: array, items: {$ref: "#/components/schemas/Assignment"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: AssignGroupApplication
      tags: [Assignments]
      summary: Gives a group's members access to an application.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/app-assignments"}
      x-evidence: named
      x-may-be-empty: {group_id: group_id}
      x-permission: admin:write
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/AssignGroupApplicationRequest"}}}
      responses:
        "201":
          description: Success.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [data]
                properties:
                  data: {$ref: "#/components/schemas/Assignment"}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/admin/webhooks/:
    get:
      operationId: ListWebhooks
      tags: [Webhooks]
      summary: Returns a page of the webhooks that the caller can access.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/webhooks"}
      x-evidence: partial
      x-permission: admin:read
      x-list: {at: items, paging: page}
      parameters:
        - {$ref: "#/components/parameters/Page"}
        - {$ref: "#/components/parameters/PerPage"}
        - {$ref: "#/components/parameters/TenantFilter"}
        - {$ref: "#/components/parameters/PartnerFilter"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [items]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Webhook"}}
                  total: {type: integer}
                  page: {type: integer}
                  per_page: {type: integer}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateWebhook
      tags: [Webhooks]
      summary: Creates a webhook.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/webhooks"}
      x-evidence: partial
      x-permission: admin:write
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateWebhookRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Webhook"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/v1/admin/webhooks/{webhook_id}:
    parameters:
      - {name: webhook_id, in: path, required: true, schema: {type: string}, x-reserved: [events]}
    get:
      operationId: GetWebhook
      tags: [Webhooks]
      summary: Returns a webhook.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/webhooks"}
      x-evidence: named
      x-permission: admin:read
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Webhook"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteWebhook
      tags: [Webhooks]
      summary: Deletes a webhook.
      externalDocs: {url: "https://www.scailabs.ai/docs/scaikey/reference/api/webhooks"}
      x-evidence: documented
      x-permission: admin:write
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, bearerFormat: JWT}

  parameters:
    Page: {name: page, in: query, description: "The page number, starting at 1.", schema: {type: integer}}
    PerPage: {name: per_page, in: query, description: The page size., schema: {type: integer}}
    Search: {name: search, in: query, description: Returns only the entries that contain this text., schema: {type: string}}
    TenantFilter: {name: tenant_id, in: query, description: Returns only one tenant's entries., schema: {type: string}}
    PartnerFilter: {name: partner_id, in: query, description: Returns only the entries of one partner and its tenants., schema: {type: string}}

  responses:
    ErrorResponse:
      description: An error response.
      content:
        application/json:
          schema:
            type: object
            properties:
              detail: {type: [string, array], items: {type: object, additionalProperties: true}}
              error: {type: string}
              error_description: {type: string}

  schemas:
    Discovery:
      description: An OpenID configuration. Its issuer differs from the URL that serves it.
      type: object
      x-assumed: true
      required: [issuer, authorization_endpoint, token_endpoint, jwks_uri]
      properties:
        issuer: {type: string, x-essential: true}
        authorization_endpoint: {type: string}
        token_endpoint: {type: string}
        jwks_uri: {type: string, x-go-name: JWKSURI}
        end_session_endpoint: {type: string}
        scopes_supported: &strings {type: array, items: {type: string}}
        response_types_supported: *strings
        grant_types_supported: *strings
        subject_types_supported: *strings
        code_challenge_methods_supported: *strings
        id_token_signing_alg_values_supported: *strings
        token_endpoint_auth_methods_supported: *strings
    KeySet:
      description: A JSON Web Key Set.
      type: object
      required: [keys]
      properties:
        keys: {type: array, items: {type: object, additionalProperties: true}, description: "The keys, in the format of RFC 7517.", x-essential: true}
    TokenRequest:
      description: The form fields of a token request.
      type: object
      x-wire-only: true
      required: [grant_type]
      properties:
        grant_type: {type: string}
        client_id: &optional {type: [string, "null"]}
        client_secret: *optional
        code: *optional
        code_verifier: *optional
        redirect_uri: *optional
        refresh_token: *optional
        scope: *optional
    TokenReply:
      description: The tokens of a grant.
      type: object
      x-wire-only: true
      required: [access_token, token_type]
      properties:
        access_token: {type: string, x-essential: true}
        token_type: {type: string}
        expires_in: {type: integer}
        scope: {type: string}
        refresh_token: {type: string}
        id_token: {type: string}

    Status:
      description: The status of a partner, tenant or user.
      type: string
      enum: [ACTIVE, SUSPENDED]

    Partner:
      description: An owner of tenants.
      type: object
      x-assumed: true
      required: [id]
      properties:
        id: {type: string}
        name: {type: string}
        slug: {type: string}
        contact_email: {type: string}
        max_tenants: {type: integer}
        max_users_per_tenant: {type: integer}
        max_applications_per_tenant: {type: integer}
        status: &status {$ref: "#/components/schemas/Status", x-essential: if-present}
    CreatePartnerRequest:
      description: A new partner.
      type: object
      x-assumed: true
      required: [name, slug]
      properties:
        name: {type: string}
        slug: {type: string}
        contact_email: {type: string}
        max_tenants: {type: integer}
        max_users_per_tenant: {type: integer}
        max_applications_per_tenant: {type: integer}
    UpdatePartnerRequest:
      description: A change to a partner.
      type: object
      x-assumed: true
      x-partial: true
      properties:
        name: {type: string}
        slug: {type: string}
        contact_email: {type: string}
        max_tenants: {type: integer}
        max_users_per_tenant: {type: integer}
        max_applications_per_tenant: {type: integer}
        status: &newStatus {$ref: "#/components/schemas/Status"}

    Tenant:
      description: An isolated customer of a partner.
      type: object
      x-assumed: true
      required: [id]
      properties:
        id: {type: string}
        name: {type: string}
        slug: {type: string}
        partner_id: {type: string}
        contact_email: {type: string}
        settings: {type: object, additionalProperties: true, description: "The MFA policy, password policy and session timeout."}
        branding: {type: object, additionalProperties: true, description: "Logos, colours and a custom domain."}
        status: *status
    CreateTenantRequest:
      description: A new tenant.
      type: object
      x-assumed: true
      required: [name, slug, partner_id]
      properties:
        name: {type: string}
        slug: {type: string}
        partner_id: {type: string}
        contact_email: {type: string}
        settings: {type: object, additionalProperties: true, description: "The MFA policy, password policy and session timeout."}
        branding: {type: object, additionalProperties: true, description: "Logos, colours and a custom domain."}
    UpdateTenantRequest:
      description: A change to a tenant.
      type: object
      x-partial: true
      properties:
        name: {type: string}
        slug: {type: string}
        partner_id: {type: string}
        contact_email: {type: string}
        settings: {type: object, additionalProperties: true, description: "The MFA policy, password policy and session timeout."}
        branding: {type: object, additionalProperties: true, description: "Logos, colours and a custom domain."}
        status: *newStatus

    User:
      description: A person or a service account in one tenant.
      type: object
      x-assumed: true
      required: [id]
      properties:
        id: {type: string, x-aliases: [user_id]}
        tenant_id: {type: string, x-essential: if-present}
        email: {type: string}
        first_name: {type: string}
        last_name: {type: string}
        display_name: {type: string, x-display: true}
        custom_attributes: {type: object, additionalProperties: true}
        identity_source: {type: string, description: "Where a federated user comes from, such as LDAP or OIDC."}
        status: *status
    CreateUserRequest:
      description: A new user.
      type: object
      x-assumed: true
      x-holds-secret: true
      required: [email]
      properties:
        email: {type: string}
        first_name: {type: string}
        last_name: {type: string}
        display_name: {type: string, x-display: true}
        custom_attributes: {type: object, additionalProperties: true}
        tenant_id: &ownTenant {type: string, description: The default is the caller's own tenant.}
        password: {type: string, format: password, description: "If empty, the user is invited by mail."}
    UpdateUserRequest:
      description: A change to a user.
      type: object
      x-assumed: true
      x-partial: true
      properties:
        email: {type: string}
        first_name: {type: string}
        last_name: {type: string}
        display_name: {type: string, x-display: true}
        custom_attributes: {type: object, additionalProperties: true}
        status: *newStatus

    GroupType:
      description: The purpose of a group.
      type: string
      enum: [SECURITY, DISTRIBUTION_LIST]
    Group:
      description: A set of users and other groups in one tenant.
      type: object
      x-assumed: true
      required: [id]
      properties:
        id: {type: string}
        tenant_id: {type: string, x-essential: if-present}
        name: {type: string}
        description: {type: string, x-display: true}
        group_type: {$ref: "#/components/schemas/GroupType"}
    CreateGroupRequest:
      description: A new group.
      type: object
      x-assumed: true
      required: [name]
      properties:
        name: {type: string}
        description: {type: string, x-display: true}
        group_type: {$ref: "#/components/schemas/GroupType"}
        tenant_id: *ownTenant
    UpdateGroupRequest:
      description: A change to a group.
      type: object
      x-assumed: true
      x-partial: true
      properties:
        name: {type: string}
        description: {type: string, x-display: true}
        group_type: {$ref: "#/components/schemas/GroupType"}
    MemberType:
      description: The kind of a group's member.
      type: string
      x-assumed: true
      enum: [user, group]
    GroupMember:
      description: A direct member of a group. If MemberType is empty, the member is a user.
      type: object
      x-assumed: true
      required: [member_id, member_type]
      properties:
        member_id: {type: string, x-essential: true, x-aliases: [user_id]}
        member_type: {$ref: "#/components/schemas/MemberType", x-essential: if-present}
        tenant_id: {type: string, x-essential: if-present, description: "The member's tenant, if the server returns it."}
        membership_type: {type: string, description: "The kind of membership, such as DIRECT, if the server returns it."}
        email: {type: string}
        display_name: {type: string, x-display: true}
        status: *status
    AddGroupMemberRequest:
      description: A new member of a group.
      type: object
      x-assumed: true
      required: [member_id]
      properties:
        member_id: {type: string, description: A user or a group of the same tenant.}

    ApplicationType:
      description: The kind of an OAuth client. Web and service applications have a secret.
      type: string
      enum: [WEB, SERVICE, SPA, NATIVE]
      x-enum-varnames: [Web, Service, SPA, Native]
    ApplicationScope:
      description: The level at which an application's tokens are valid.
      type: string
      enum: [GLOBAL, PARTNER, TENANT]
    Application:
      description: An OAuth client.
      type: object
      x-assumed: true
      required: [id, client_id]
      properties:
        id: {type: string}
        client_id: {type: string}
        application_type: {$ref: "#/components/schemas/ApplicationType"}
        scope: {$ref: "#/components/schemas/ApplicationScope"}
        tenant_id: {type: string, description: The owner of a tenant application.}
        partner_id: {type: string, description: The owner of a partner application.}
        name: {type: string}
        allowed_scopes: {type: array, items: {type: string}, description: The scopes that a token may have.}
        redirect_uris: {type: array, items: {type: string}, description: "Compared exactly, with no wildcards."}
        logout_uris: *strings
        allowed_origins: *strings
        token_lifetime: {type: integer, description: In seconds; 3600 by default.}
    CreatedApplication:
      description: A new application, with its secret.
      type: object
      x-assumed: true
      x-holds-secret: true
      required: [id, client_id]
      properties:
        id: {type: string}
        client_id: {type: string}
        application_type: {$ref: "#/components/schemas/ApplicationType"}
        scope: {$ref: "#/components/schemas/ApplicationScope"}
        tenant_id: {type: string, description: The owner of a tenant application.}
        partner_id: {type: string, description: The owner of a partner application.}
        name: {type: string}
        allowed_scopes: {type: array, items: {type: string}, description: The scopes that a token may have.}
        redirect_uris: {type: array, items: {type: string}, description: "Compared exactly, with no wildcards."}
        logout_uris: *strings
        allowed_origins: *strings
        token_lifetime: {type: integer, description: In seconds; 3600 by default.}
        client_secret: {type: string, format: password, description: Returned only once. Empty for SPA and native applications., x-essential: if-present}
    CreateApplicationRequest:
      description: A new application. Its scope cannot change later.
      type: object
      x-assumed: true
      required: [name, application_type, scope]
      properties:
        application_type: {$ref: "#/components/schemas/ApplicationType"}
        scope: {$ref: "#/components/schemas/ApplicationScope"}
        tenant_id: {type: string, description: The owner of a tenant application.}
        partner_id: {type: string, description: The owner of a partner application.}
        name: {type: string}
        allowed_scopes: {type: array, items: {type: string}, description: The scopes that a token may have.}
        redirect_uris: {type: array, items: {type: string}, description: "Compared exactly, with no wildcards."}
        logout_uris: *strings
        allowed_origins: *strings
        token_lifetime: {type: integer, description: In seconds; 3600 by default.}
    UpdateApplicationRequest:
      description: A change to an application. A list replaces the old one.
      type: object
      x-assumed: true
      x-partial: true
      properties:
        name: {type: string}
        allowed_scopes: {type: array, items: {type: string}, description: The scopes that a token may have.}
        redirect_uris: {type: array, items: {type: string}, description: "Compared exactly, with no wildcards."}
        logout_uris: *strings
        allowed_origins: *strings
        token_lifetime: {type: integer, description: In seconds; 3600 by default.}
    Assignment:
      description: A group's access to an application.
      type: object
      x-assumed: true
      required: [application_id]
      properties:
        application_id: {type: string, x-essential: true}
        group_id: {type: string}
    AssignGroupApplicationRequest:
      description: An application to assign.
      type: object
      x-assumed: true
      required: [application_id]
      properties:
        application_id: {type: string}

    Webhook:
      description: A receiver of signed events.
      type: object
      x-assumed: true
      required: [id, url]
      properties:
        id: {type: string}
        url: {type: string}
        events: {type: array, items: {type: string}, description: The event types to send. Empty means all.}
        tenant_id: {type: string, description: Limits the events to one tenant's.}
        partner_id: {type: string, description: Limits the events to one partner's.}
    CreateWebhookRequest:
      description: A new webhook. It receives only events about objects that the caller can access.
      type: object
      x-assumed: true
      x-holds-secret: true
      required: [url, secret]
      properties:
        url: {type: string}
        events: {type: array, items: {type: string}, description: The event types to send. Empty means all.}
        tenant_id: {type: string, description: Limits the events to one tenant's.}
        partner_id: {type: string, description: Limits the events to one partner's.}
        secret: {type: string, format: password, description: Signs each delivery.}

openapi: 3.1.0
info:
  title: ScaiSend
  version: v3
  description: |
    The mail service. The credential determines the tenant. The routes under /v3 follow SendGrid's API.
    Where the vendor's documentation has gaps, this spec uses SendGrid's shapes and marks them as
    assumed.
servers:
  - url: https://scaisend.scailabs.ai
security:
  - bearer: []
tags:
  - name: Health
  - name: Sign-in
  - name: API keys
  - name: Sending
  - name: Templates
  - name: Messages
  - name: Suppressions
  - name: Statistics
  - name: Webhooks
  - name: Images
  - name: Domains
  - name: Administration
  - name: Tracking
x-untyped-groups: [importing bounces, rebuilding statistics, the single event webhook's settings, listing scopes, failing a message]
x-unmodelled-routes:
  authenticated:
    - GET /v3/scopes
    - POST /v3/messages/{message_id}/fail
    - POST /v3/suppression/bounces/import
    - POST /v3/stats/rebuild
    - GET /v3/user/webhooks/event/settings
    - PATCH /v3/user/webhooks/event/settings
    - GET /api/admin/permissions/{permission_id}

paths:
  /health:
    get:
      operationId: GetHealth
      tags: [Health]
      summary: Reports whether the service is running.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/troubleshooting/health-and-monitoring"}
      x-evidence: documented
      security: []
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /ready:
    get:
      operationId: GetReadiness
      tags: [Health]
      summary: Reports whether the service can reach its database.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/troubleshooting/health-and-monitoring"}
      x-evidence: documented
      security: []
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/auth/login:
    post:
      operationId: BeginLogin
      tags: [Sign-in]
      summary: Starts a sign-in at ScaiKey.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/authentication"}
      x-evidence: documented
      security: []
      x-raw: Client.BeginLogin
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/LoginRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/LoginReply"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/auth/callback:
    post:
      operationId: FinishLogin
      tags: [Sign-in]
      summary: Exchanges the authorization code of a sign-in for tokens.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/authentication"}
      x-evidence: documented
      security: []
      x-raw: Client.FinishLogin
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CallbackRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/TokenReply"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/auth/refresh:
    post:
      operationId: RefreshTokens
      tags: [Sign-in]
      summary: Exchanges a refresh token for new tokens.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/authentication"}
      x-evidence: documented
      security: []
      x-raw: Client.RefreshTokens, Client.UserCredential
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/RefreshTokensRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/TokenReply"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/auth/logout:
    post:
      operationId: Logout
      tags: [Sign-in]
      summary: Ends the session of the client's credential. The service itself revokes nothing.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/authentication"}
      x-evidence: partial
      security: []
      x-idempotent: true
      x-signs-out: true
      responses:
        "200": {description: "Done. The body is not published, and is ignored."}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/auth/me:
    get:
      operationId: GetMe
      tags: [Sign-in]
      summary: Returns the signed-in user and their permissions. API keys are not accepted.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/authentication"}
      x-evidence: partial
      x-permission: any
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Me"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/api_keys:
    get:
      operationId: ListAPIKeys
      tags: [API keys]
      summary: Returns the tenant's API keys, without their secrets.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/api-keys"}
      x-evidence: documented
      x-permission: admin.api_keys
      x-list: {at: api_keys}
      parameters:
        - {name: include_revoked, in: query, description: "Lists revoked keys too.", schema: {type: boolean}}
      responses:
        "200":
          description: The whole list.
          content:
            application/json:
              schema:
                type: object
                required: [api_keys]
                properties:
                  api_keys: {type: array, items: {$ref: "#/components/schemas/APIKey"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateAPIKey
      tags: [API keys]
      summary: Creates an API key with some of the caller's own permissions.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/api-keys"}
      x-evidence: documented
      x-permission: admin.api_keys
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateAPIKeyRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/CreatedAPIKey"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/api_keys/{key_id}:
    parameters:
      - {name: key_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetAPIKey
      tags: [API keys]
      summary: Returns an API key, without its secret.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/api-keys"}
      x-evidence: documented
      x-permission: admin.api_keys
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/APIKey"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: RevokeAPIKey
      tags: [API keys]
      summary: Revokes an API key at once.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/api-keys"}
      x-evidence: assumed
      x-permission: admin.api_keys
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/mail/send:
    post:
      operationId: SendMail
      tags: [Sending]
      summary: Queues one message for each personalization.
      description: |-
        The client never retries a send that may have reached the server. After a timeout or a 5xx, check
        [Client.ListMessages] before you send again. SendAt and BatchID also need mail.schedule. A 202 with
        no body, which is what SendGrid returns, is a success with no IDs.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/mail-send"}
      x-evidence: partial
      x-permission: mail.send
      x-may-be-empty: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/SendMailRequest"}}}
      responses:
        "202":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Receipt"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/mail/batch:
    post:
      operationId: CreateBatch
      tags: [Sending]
      summary: Creates a batch ID, which groups sends for reporting.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/tutorials/scheduling-and-batches"}
      x-evidence: named
      x-permission: mail.schedule
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Batch"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/mail/batch/{batch_id}:
    parameters:
      - {name: batch_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetBatch
      tags: [Sending]
      summary: Returns a batch. The status of its messages is in Extra.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/tutorials/scheduling-and-batches"}
      x-evidence: named
      x-permission: mail.schedule
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Batch"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/templates:
    get:
      operationId: ListTemplates
      tags: [Templates]
      summary: Returns the tenant's templates. Their versions may be omitted.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/templates"}
      x-evidence: documented
      x-permission: templates.read
      x-list: {at: result}
      parameters:
        - {name: generations, in: query, explode: false, description: Returns only the templates of these generations., schema: {type: array, items: {$ref: "#/components/schemas/Generation"}}}
      responses:
        "200":
          description: The whole list.
          content:
            application/json:
              schema:
                type: object
                required: [result]
                properties:
                  result: {type: array, items: {$ref: "#/components/schemas/Template"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateTemplate
      tags: [Templates]
      summary: Creates a template with no versions.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/templates"}
      x-evidence: documented
      x-permission: templates.write
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateTemplateRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Template"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/templates/{template_id}:
    parameters:
      - {name: template_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetTemplate
      tags: [Templates]
      summary: Returns a template with its versions.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/templates"}
      x-evidence: documented
      x-permission: templates.read
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Template"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    patch:
      operationId: UpdateTemplate
      tags: [Templates]
      summary: Renames a template.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/templates"}
      x-evidence: documented
      x-permission: templates.write
      x-may-be-empty: {id: template_id}
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateTemplateRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Template"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteTemplate
      tags: [Templates]
      summary: Deletes a template and its versions. Sends that were accepted still finish.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/templates"}
      x-evidence: documented
      x-permission: templates.delete
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/templates/{template_id}/versions:
    parameters:
      - {name: template_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: ListTemplateVersions
      tags: [Templates]
      summary: Returns the versions of a template.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/templates"}
      x-evidence: partial
      x-permission: templates.read
      x-list: {at: versions}
      responses:
        "200":
          description: The whole list.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [versions]
                properties:
                  versions: {type: array, items: {$ref: "#/components/schemas/TemplateVersion"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateTemplateVersion
      tags: [Templates]
      summary: Adds a version to a template.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/templates"}
      x-evidence: documented
      x-permission: templates.write
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateTemplateVersionRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/TemplateVersion"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/templates/{template_id}/versions/{version_id}:
    parameters:
      - {name: template_id, in: path, required: true, schema: {type: string}}
      - {name: version_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetTemplateVersion
      tags: [Templates]
      summary: Returns one version of a template.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/templates"}
      x-evidence: partial
      x-permission: templates.read
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/TemplateVersion"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    patch:
      operationId: UpdateTemplateVersion
      tags: [Templates]
      summary: Changes the given fields of a version.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/templates"}
      x-evidence: named
      x-permission: templates.write
      x-idempotent: true
      x-may-be-empty: {id: version_id, template_id: template_id}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateTemplateVersionRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/TemplateVersion"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteTemplateVersion
      tags: [Templates]
      summary: Deletes a version, unless it is the active one.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/templates"}
      x-evidence: named
      x-permission: templates.delete
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/messages:
    get:
      operationId: ListMessages
      tags: [Messages]
      summary: Returns a page of the tenant's messages.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/messages"}
      x-evidence: documented
      x-permission: any
      x-list: {at: messages, paging: page}
      parameters:
        - {name: status, in: query, description: Returns only the messages with one status., schema: {$ref: "#/components/schemas/MessageStatus"}}
        - {name: to_email, in: query, description: Returns only the messages to this address., schema: {type: string}}
        - {name: from_email, in: query, description: Returns only the messages from this address., schema: {type: string}}
        - {name: subject, in: query, description: Returns only the messages whose subject contains this., schema: {type: string}}
        - {name: batch_id, in: query, description: Returns only the messages of one batch., schema: {type: string}}
        - {name: template_id, in: query, description: Returns only the messages made from one template., schema: {type: string}}
        - {name: category, in: query, description: Returns only the messages in one category., schema: {type: string}}
        - {name: start_date, in: query, description: "The first time or day, as RFC 3339 or YYYY-MM-DD.", schema: {type: string}}
        - {name: end_date, in: query, description: "The last time or day, as RFC 3339 or YYYY-MM-DD.", schema: {type: string}}
        - {$ref: "#/components/parameters/Page"}
        - {$ref: "#/components/parameters/PageSize"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [messages, total, page, page_size, total_pages]
                properties:
                  messages: {type: array, items: {$ref: "#/components/schemas/Message"}}
                  total: {type: integer}
                  page: {type: integer}
                  page_size: {type: integer}
                  total_pages: {type: integer}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/messages/{message_id}:
    parameters:
      - {name: message_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetMessage
      tags: [Messages]
      summary: Returns a message with its events.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/messages"}
      x-evidence: partial
      x-permission: any
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Message"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/messages/{message_id}/cancel:
    parameters:
      - {name: message_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: CancelMessage
      tags: [Messages]
      summary: Cancels a message that is queued or processing.
      description: |-
        The vendor does not publish the reply when it is too late to cancel, and it may not be an error. If
        the result matters, confirm it with [Client.GetMessage].
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/messages"}
      x-evidence: partial
      x-permission: mail.cancel
      responses:
        "200": {description: "Done. The body is not published, and is ignored."}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/messages/{message_id}/retry:
    parameters:
      - {name: message_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: RetryMessage
      tags: [Messages]
      summary: Queues a failed, bounced or stuck message again.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/messages"}
      x-evidence: partial
      x-permission: mail.send
      responses:
        "200": {description: "Done. The body is not published, and is ignored."}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/suppression/bounces:
    get:
      operationId: ListBounces
      tags: [Suppressions]
      summary: Returns a page of the tenant's bounces.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/suppressions"}
      x-evidence: documented
      x-permission: suppressions.read
      x-list: {at: bounces, paging: offset}
      parameters:
        - {$ref: "#/components/parameters/Limit"}
        - {$ref: "#/components/parameters/Offset"}
        - {$ref: "#/components/parameters/StartTime"}
        - {$ref: "#/components/parameters/EndTime"}
        - {$ref: "#/components/parameters/Email"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [bounces, total]
                properties:
                  bounces: {type: array, items: {$ref: "#/components/schemas/Bounce"}}
                  total: {type: integer}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateBounce
      tags: [Suppressions]
      summary: Puts an address on the bounce list, so that mail to it is dropped.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/suppressions"}
      x-evidence: documented
      x-permission: suppressions.write
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateBounceRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Bounce"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteAllBounces
      tags: [Suppressions]
      summary: Empties the bounce list.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/suppressions"}
      x-evidence: documented
      x-permission: suppressions.write
      parameters:
        - {name: delete_all, in: query, required: true, description: "Must be true, as a confirmation.", schema: {type: boolean}}
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/suppression/bounces/{email}:
    parameters:
      - {name: email, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetBounces
      tags: [Suppressions]
      summary: Returns the bounces of one address. It is an error if there are none.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/suppressions"}
      x-evidence: documented
      x-permission: suppressions.read
      x-list: {at: ""}
      responses:
        "200":
          description: The whole list.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Bounce"}}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteBounces
      tags: [Suppressions]
      summary: Removes one address from the bounce list.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/suppressions"}
      x-evidence: documented
      x-permission: suppressions.write
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/suppression/spam_reports:
    get:
      operationId: ListSpamReports
      tags: [Suppressions]
      summary: Returns a page of the addresses that reported the tenant's mail as spam.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/suppressions"}
      x-evidence: partial
      x-permission: suppressions.read
      x-list: {at: spam_reports, paging: offset}
      parameters:
        - {$ref: "#/components/parameters/Limit"}
        - {$ref: "#/components/parameters/Offset"}
        - {$ref: "#/components/parameters/StartTime"}
        - {$ref: "#/components/parameters/EndTime"}
        - {$ref: "#/components/parameters/Email"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [spam_reports, total]
                properties:
                  spam_reports: {type: array, items: {$ref: "#/components/schemas/Suppression"}}
                  total: {type: integer}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/suppression/spam_reports/{email}:
    parameters:
      - {name: email, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetSpamReports
      tags: [Suppressions]
      summary: Returns the spam reports of one address. It is an error if there are none.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/suppressions"}
      x-evidence: named
      x-permission: suppressions.read
      x-list: {at: ""}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {type: array, x-assumed: true, items: {$ref: "#/components/schemas/Suppression"}}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteSpamReports
      tags: [Suppressions]
      summary: Removes one address from the list of spam reports.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/suppressions"}
      x-evidence: named
      x-permission: suppressions.write
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/asm/suppressions/global:
    get:
      operationId: ListUnsubscribes
      tags: [Suppressions]
      summary: Returns a page of the addresses that opted out of all the tenant's mail.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/suppressions"}
      x-evidence: named
      x-permission: suppressions.read
      x-list: {at: unsubscribes, paging: offset}
      parameters:
        - {name: limit, in: query, x-assumed: true, description: The page size., schema: {type: integer, minimum: 1, maximum: 500}}
        - {name: offset, in: query, x-assumed: true, description: "How many entries to skip.", schema: {type: integer, minimum: 0}}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [unsubscribes, total]
                properties:
                  unsubscribes: {type: array, items: {$ref: "#/components/schemas/Suppression"}}
                  total: {type: integer}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateUnsubscribes
      tags: [Suppressions]
      summary: Opts addresses out of all the tenant's mail.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/suppressions"}
      x-evidence: named
      x-permission: suppressions.write
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateUnsubscribesRequest"}}}
      responses:
        "201": {description: "Done. The body is not published, and is ignored."}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/asm/groups:
    get:
      operationId: ListUnsubscribeGroups
      tags: [Suppressions]
      summary: Returns the topics that a recipient can opt out of.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/suppressions"}
      x-evidence: named
      x-permission: suppressions.read
      x-list: {at: groups}
      responses:
        "200":
          description: The whole list.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [groups]
                properties:
                  groups: {type: array, items: {$ref: "#/components/schemas/UnsubscribeGroup"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateUnsubscribeGroup
      tags: [Suppressions]
      summary: Creates a topic that a recipient can opt out of.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/suppressions"}
      x-evidence: named
      x-permission: suppressions.write
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateUnsubscribeGroupRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/UnsubscribeGroup"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/stats:
    get:
      operationId: GetStats
      tags: [Statistics]
      summary: Returns the tenant's counters. They are aggregated nightly, so a send appears the next day.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/stats"}
      x-evidence: documented
      x-permission: stats.read
      x-list: {at: stats}
      parameters:
        - {$ref: "#/components/parameters/StartDate"}
        - {$ref: "#/components/parameters/EndDate"}
        - {name: aggregated_by, in: query, description: "The default is a day.", schema: {$ref: "#/components/schemas/Period"}}
      responses:
        "200":
          description: The whole list.
          content:
            application/json:
              schema:
                type: object
                required: [stats]
                properties:
                  stats: {type: array, items: {$ref: "#/components/schemas/Stats"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/stats/categories:
    get:
      operationId: GetCategoryStats
      tags: [Statistics]
      summary: Returns the tenant's counters for each day and category.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/stats"}
      x-evidence: documented
      x-permission: stats.read
      x-list: {at: ""}
      parameters:
        - {$ref: "#/components/parameters/StartDate"}
        - {$ref: "#/components/parameters/EndDate"}
        - {name: categories, in: query, explode: false, description: Returns only these categories., schema: {type: array, items: {type: string}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/CategoryStats"}}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/stats/summary:
    get:
      operationId: GetStatsSummary
      tags: [Statistics]
      summary: Returns the tenant's totals over a range of days.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/stats"}
      x-evidence: partial
      x-permission: stats.read
      parameters:
        - {$ref: "#/components/parameters/StartDate"}
        - {$ref: "#/components/parameters/EndDate"}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/StatsSummary"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/stats/sum:
    get:
      operationId: GetStatsSum
      tags: [Statistics]
      summary: Returns each counter summed over a range of days.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/stats"}
      x-evidence: partial
      x-permission: stats.read
      parameters:
        - {$ref: "#/components/parameters/StartDate"}
        - {$ref: "#/components/parameters/EndDate"}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Metrics"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/user/webhooks:
    get:
      operationId: ListWebhooks
      tags: [Webhooks]
      summary: Returns a page of the tenant's webhook endpoints.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/webhooks"}
      x-evidence: documented
      x-permission: webhooks.read
      x-list: {at: webhooks, paging: page}
      parameters:
        - {$ref: "#/components/parameters/Page"}
        - {$ref: "#/components/parameters/PageSize"}
        - {name: is_active, in: query, x-pointer: true, description: "Returns only the enabled endpoints, or only the disabled ones.", schema: {type: boolean}}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [webhooks, total]
                properties:
                  webhooks: {type: array, items: {$ref: "#/components/schemas/Webhook"}}
                  total: {type: integer}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateWebhook
      tags: [Webhooks]
      summary: Subscribes an endpoint to events.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/webhooks"}
      x-evidence: documented
      x-permission: webhooks.write
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateWebhookRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/CreatedWebhook"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/user/webhooks/{webhook_id}:
    parameters:
      - {name: webhook_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetWebhook
      tags: [Webhooks]
      summary: Returns a webhook endpoint, without its secret.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/webhooks"}
      x-evidence: documented
      x-permission: webhooks.read
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Webhook"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    patch:
      operationId: UpdateWebhook
      tags: [Webhooks]
      summary: Changes the given fields of a webhook endpoint.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/webhooks"}
      x-evidence: documented
      x-permission: webhooks.write
      x-may-be-empty: {id: webhook_id}
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateWebhookRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Webhook"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteWebhook
      tags: [Webhooks]
      summary: Deletes a webhook endpoint and its pending deliveries.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/webhooks"}
      x-evidence: documented
      x-permission: webhooks.write
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/user/webhooks/{webhook_id}/signing_secret:
    parameters:
      - {name: webhook_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: RotateWebhookSecret
      tags: [Webhooks]
      summary: Replaces an endpoint's secret. The old secret stops working immediately.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/webhooks"}
      x-evidence: partial
      x-permission: webhooks.write
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/WebhookSecret"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/images:
    get:
      operationId: ListImages
      tags: [Images]
      summary: Returns a page of the tenant's images.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/images"}
      x-evidence: documented
      x-permission: any
      x-list: {at: result, paging: page}
      parameters:
        - {name: folder, in: query, description: Returns only the images in one folder., schema: {type: string}}
        - {name: search, in: query, description: Returns only the images whose file name or alt text contains this., schema: {type: string}}
        - {$ref: "#/components/parameters/Page"}
        - {$ref: "#/components/parameters/PageSize"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [result, total, page, page_size]
                properties:
                  result: {type: array, items: {$ref: "#/components/schemas/Image"}}
                  total: {type: integer}
                  page: {type: integer}
                  page_size: {type: integer}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateImage
      tags: [Images]
      summary: Uploads a JPEG, PNG, GIF or WebP image of up to 10 MB.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/images"}
      x-evidence: documented
      x-permission: any
      requestBody:
        required: true
        content: {multipart/form-data: {schema: {$ref: "#/components/schemas/CreateImageRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Image"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/images/folders:
    get:
      operationId: ListImageFolders
      tags: [Images]
      summary: Returns the folders that the tenant's images are in.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/images"}
      x-evidence: documented
      x-permission: any
      x-list: {at: folders}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {type: object, required: [folders], properties: {folders: {type: array, items: {type: string}}}}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /v3/images/{image_id}:
    parameters:
      - {name: image_id, in: path, required: true, x-reserved: [folders], schema: {type: string}}
    get:
      operationId: GetImage
      tags: [Images]
      summary: Returns the details of an image.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/images"}
      x-evidence: documented
      x-permission: any
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Image"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    delete:
      operationId: DeleteImage
      tags: [Images]
      summary: Deletes an image. It also disappears from mail that was already sent.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/images"}
      x-evidence: documented
      x-permission: any
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
    patch:
      operationId: UpdateImage
      tags: [Images]
      summary: Changes the given fields of an image.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/images"}
      x-evidence: documented
      x-permission: any
      x-idempotent: true
      x-may-be-empty: {id: image_id}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateImageRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Image"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /i/{image_id}:
    parameters:
      - {name: image_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: DownloadImage
      tags: [Images]
      summary: Returns an image from its public URL. A deleted image is a 410.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/images"}
      x-evidence: documented
      security: []
      x-download: true
      parameters:
        - {name: variant, in: query, description: "Set it to thumbnail for the small version.", schema: {type: string}}
      responses:
        "200":
          description: The image, which may be cached indefinitely.
          content: {image/jpeg: {}, image/png: {}, image/gif: {}, image/webp: {}}
        "304": {description: The image has the ETag that If-None-Match names.}
        default: {$ref: "#/components/responses/ErrorResponse"}
    head:
      operationId: HeadImage
      tags: [Images]
      summary: Returns the headers of an image.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/images"}
      x-evidence: partial
      security: []
      x-raw: mail programs call it
      parameters:
        - {name: variant, in: query, description: "Set it to thumbnail for the small version.", schema: {type: string}}
      responses:
        "200":
          description: The image, which may be cached indefinitely.
          content: {image/jpeg: {}, image/png: {}, image/gif: {}, image/webp: {}}
        "304": {description: The image has the ETag that If-None-Match names.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/admin/partners:
    get:
      operationId: ListPartners
      tags: [Administration]
      summary: Returns the caller's partner. API keys are not accepted.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/admin"}
      x-evidence: documented
      x-permission: any
      x-list: {at: data}
      responses:
        "200":
          description: The whole list.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data: {type: array, items: {$ref: "#/components/schemas/Partner"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/admin/partners/{partner_id}:
    parameters:
      - {name: partner_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetPartner
      tags: [Administration]
      summary: Returns the caller's partner, by its local ID or its ScaiKey ID. API keys are not accepted.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/admin"}
      x-evidence: documented
      x-permission: any
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {type: object, required: [data], properties: {data: {$ref: "#/components/schemas/Partner"}}}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/admin/tenants:
    get:
      operationId: ListTenants
      tags: [Administration]
      summary: Returns the caller's tenant. A partner admin gets all the partner's tenants. API keys are not accepted.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/admin"}
      x-evidence: documented
      x-permission: any
      x-list: {at: data}
      parameters:
        - {name: partner_id, in: query, description: Returns only one partner's tenants., schema: {type: string}}
      responses:
        "200":
          description: The whole list.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data: {type: array, items: {$ref: "#/components/schemas/Tenant"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/admin/tenants/{tenant_id}:
    parameters:
      - {name: tenant_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetTenant
      tags: [Administration]
      summary: Returns a tenant, by its local ID or its ScaiKey ID. API keys are not accepted.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/admin"}
      x-evidence: documented
      x-permission: any
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {type: object, required: [data], properties: {data: {$ref: "#/components/schemas/Tenant"}}}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    patch:
      operationId: UpdateTenant
      tags: [Administration]
      summary: Changes the given fields of the caller's tenant. API keys are not accepted.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/admin"}
      x-evidence: partial
      x-permission: admin.settings
      x-idempotent: true
      x-may-be-empty: {id: tenant_id}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateTenantRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {type: object, x-assumed: true, required: [data], properties: {data: {$ref: "#/components/schemas/Tenant"}}}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/admin/tenants/{tenant_id}/tracking:
    parameters:
      - {name: tenant_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetTrackingSettings
      tags: [Administration]
      summary: Returns a tenant's tracking settings. An API key needs admin.settings.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/admin"}
      x-evidence: partial
      x-permission: any
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {type: object, required: [data], properties: {data: {$ref: "#/components/schemas/TrackingSettings"}}}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    put:
      operationId: UpdateTrackingSettings
      tags: [Administration]
      summary: Changes the given tracking settings.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/admin"}
      x-evidence: partial
      x-permission: admin.settings
      x-may-be-empty: true
      x-idempotent: true
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateTrackingSettingsRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {type: object, required: [data], properties: {data: {$ref: "#/components/schemas/TrackingSettings"}}}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/admin/permissions:
    get:
      operationId: ListPermissions
      tags: [Administration]
      summary: Returns the permissions that a role can hold. API keys are not accepted.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/admin"}
      x-evidence: partial
      x-permission: any
      x-list: {at: permissions}
      parameters:
        - {name: category, in: query, description: "Returns only one category, such as mail.", schema: {type: string}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {type: object, x-assumed: true, required: [permissions], properties: {permissions: {type: array, items: {$ref: "#/components/schemas/PermissionEntry"}}}}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/admin/roles:
    get:
      operationId: ListRoles
      tags: [Administration]
      summary: Returns the tenant's roles. API keys are not accepted.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/admin"}
      x-evidence: partial
      x-permission: any
      x-list: {at: roles}
      parameters:
        - {name: include_permissions, in: query, x-pointer: true, description: "Whether to fill in each role's permissions. The default is not published.", schema: {type: boolean}}
      responses:
        "200":
          description: The whole list.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [roles]
                properties:
                  roles: {type: array, items: {$ref: "#/components/schemas/Role"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateRole
      tags: [Administration]
      summary: Creates a custom role. API keys are not accepted.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/concepts/roles-and-permissions"}
      x-evidence: named
      x-permission: admin.users
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateRoleRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Role"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/admin/users/{user_id}/roles/{role_id}:
    parameters:
      - {name: user_id, in: path, required: true, schema: {type: string}}
      - {name: role_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: AssignRole
      tags: [Administration]
      summary: Gives a user a role in the caller's tenant. API keys are not accepted.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/admin"}
      x-evidence: partial
      x-permission: admin.users
      x-idempotent: true
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/admin/group-mappings:
    post:
      operationId: CreateGroupMapping
      tags: [Administration]
      summary: Gives a role to the members of a ScaiKey group, nested ones included. API keys are not accepted.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/concepts/multi-tenancy"}
      x-evidence: partial
      x-permission: admin.users
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateGroupMappingRequest"}}}
      responses:
        "201": {description: "Done. The body is not published, and is ignored."}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/admin/domains:
    get:
      operationId: ListDomains
      tags: [Domains]
      summary: Returns the tenant's sender domains.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/concepts/sender-domains"}
      x-evidence: named
      x-permission: domains.read
      x-list: {at: domains}
      responses:
        "200":
          description: The whole list.
          content:
            application/json:
              schema:
                type: object
                x-assumed: true
                required: [domains]
                properties:
                  domains: {type: array, items: {$ref: "#/components/schemas/Domain"}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: CreateDomain
      tags: [Domains]
      summary: Adds a sender domain. Publish its DNS records, then verify it.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/concepts/sender-domains"}
      x-evidence: partial
      x-permission: domains.write
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/CreateDomainRequest"}}}
      responses:
        "201":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Domain"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/admin/domains/{domain_id}:
    parameters:
      - {name: domain_id, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetDomain
      tags: [Domains]
      summary: Returns a sender domain.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/concepts/sender-domains"}
      x-evidence: partial
      x-permission: domains.read
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Domain"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    patch:
      operationId: UpdateDomain
      tags: [Domains]
      summary: Changes the given fields of a sender domain.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/concepts/sender-domains"}
      x-evidence: named
      x-permission: domains.write
      x-idempotent: true
      x-may-be-empty: {id: domain_id}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UpdateDomainRequest"}}}
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Domain"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /api/admin/domains/{domain_id}/verify:
    parameters:
      - {name: domain_id, in: path, required: true, schema: {type: string}}
    post:
      operationId: VerifyDomain
      tags: [Domains]
      summary: Checks a domain's DNS records. If records are missing, the call succeeds and the result lists them.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/concepts/sender-domains"}
      x-evidence: partial
      x-permission: domains.write
      x-idempotent: true
      responses:
        "200":
          description: Success.
          content: {application/json: {schema: {$ref: "#/components/schemas/Verification"}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /t/o/{token}.gif:
    parameters:
      - {name: token, in: path, required: true, schema: {type: string}}
    get:
      operationId: TrackOpen
      tags: [Tracking]
      summary: Records that a mail was opened.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/tracking-endpoints"}
      x-evidence: documented
      security: []
      x-raw: a recipient's mail program or browser calls it
      responses:
        "200": {description: "A transparent pixel, even if the token is invalid.", content: {image/gif: {}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /t/c/{token}:
    parameters:
      - {name: token, in: path, required: true, schema: {type: string}}
    get:
      operationId: TrackClick
      tags: [Tracking]
      summary: Records that a link was followed.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/tracking-endpoints"}
      x-evidence: documented
      security: []
      x-raw: a recipient's mail program or browser calls it
      parameters:
        - {name: u, in: query, required: true, schema: {type: string}}
      responses:
        "302": {description: A redirect to the link's address.}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /t/u/{token}:
    parameters:
      - {name: token, in: path, required: true, schema: {type: string}}
    get:
      operationId: GetUnsubscribePage
      tags: [Tracking]
      summary: Shows a recipient how to opt out.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/tracking-endpoints"}
      x-evidence: documented
      security: []
      x-raw: a recipient's mail program or browser calls it
      responses:
        "200": {description: A web page., content: {text/html: {}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
    post:
      operationId: SubmitUnsubscribe
      tags: [Tracking]
      summary: Opts a recipient out, or back into a group.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/reference/tracking-endpoints"}
      x-evidence: documented
      security: []
      x-raw: a recipient's mail program or browser calls it
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              required: [action]
              properties:
                action: {type: string, enum: [unsubscribe_all, unsubscribe_group, resubscribe_group]}
                group_id: {type: string}
      responses:
        "200": {description: A web page., content: {text/html: {}}}
        default: {$ref: "#/components/responses/ErrorResponse"}
  /webhooks/scaikey:
    post:
      operationId: ReceiveScaiKeyEvent
      tags: [Administration]
      summary: Applies a signed ScaiKey event to the mirror.
      externalDocs: {url: "https://www.scailabs.ai/en/docs/scaisend/concepts/multi-tenancy"}
      x-evidence: partial
      security: []
      x-raw: ScaiKey calls it; scaikey.SignWebhook makes the headers
      parameters:
        - {name: X-Scaikey-Signature, in: header, required: true, schema: {type: string}}
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, additionalProperties: true}}}
      responses:
        "200": {description: "Done. The body is not published, and is ignored."}
        default: {$ref: "#/components/responses/ErrorResponse"}

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: An API key or a ScaiKey JWT.}

  parameters:
    Page: {name: page, in: query, description: "The page number, starting at 1.", schema: {type: integer, minimum: 1, default: 1}}
    PageSize: {name: page_size, in: query, description: "The page size, up to 100.", schema: {type: integer, minimum: 1, maximum: 100}}
    Limit: {name: limit, in: query, description: The page size. The default is 50 and the maximum is 500., schema: {type: integer, minimum: 1, maximum: 500, default: 50}}
    Offset: {name: offset, in: query, description: How many entries to skip., schema: {type: integer, minimum: 0}}
    StartTime: {name: start_time, in: query, description: Returns only the entries from this Unix time on., schema: {type: integer, format: int64}}
    EndTime: {name: end_time, in: query, description: Returns only the entries up to this Unix time., schema: {type: integer, format: int64}}
    StartDate: {name: start_date, in: query, required: true, description: "The first day, as YYYY-MM-DD. It is required.", schema: {type: string, format: date}}
    EndDate: {name: end_date, in: query, description: "The last day, as YYYY-MM-DD. The default is today.", schema: {type: string, format: date}}
    Email: {name: email, in: query, description: Returns only the entries of one address., schema: {type: string}}

  responses:
    ErrorResponse:
      description: An error response. Only the send routes use the errors field. Neither form has an error code.
      content:
        application/json:
          schema:
            type: object
            properties:
              detail: {type: [string, array], items: {type: object, additionalProperties: true, required: [loc, msg, type]}}
              errors:
                type: array
                items:
                  type: object
                  required: [message]
                  properties: {message: {type: string}, field: {type: string}, help: {type: string}}

  schemas:
    Health:
      description: The result of a liveness check.
      type: object
      required: [status]
      properties:
        status: {type: string, x-essential: true}

    LoginRequest:
      type: object
      properties:
        email: {type: string}
    LoginReply:
      type: object
      required: [authorization_url, state]
      properties:
        authorization_url: {type: string, x-essential: true}
        state: {type: string, x-essential: true}
    CallbackRequest:
      type: object
      x-holds-secret: true
      required: [code, state]
      properties:
        code: {type: string, format: password}
        state: {type: string}
    RefreshTokensRequest:
      type: object
      x-holds-secret: true
      required: [refresh_token]
      properties:
        refresh_token: {type: string, format: password}
    TokenReply:
      type: object
      x-holds-secret: true
      required: [access_token, refresh_token, expires_in]
      properties:
        access_token: {type: string, format: password, x-essential: true}
        refresh_token: {type: string, format: password}
        expires_in: {type: integer}
        user:
          type: object
          properties:
            id: {type: string}
            email: {type: string}
            first_name: {type: string}
            last_name: {type: string}
            display_name: {type: string, x-display: true}
            tenant_id: {type: string}

    Permission:
      description: A right that a role gives, or a scope of an API key.
      type: string
      enum: [
        mail.send, mail.schedule, mail.cancel, templates.read, templates.write, templates.delete,
        suppressions.read, suppressions.write, stats.read, stats.export, webhooks.read, webhooks.write,
        domains.read, domains.write, admin.api_keys, admin.users, admin.settings]
      x-enum-varnames: [
        MailSend, MailSchedule, MailCancel, TemplatesRead, TemplatesWrite, TemplatesDelete,
        SuppressionsRead, SuppressionsWrite, StatsRead, StatsExport, WebhooksRead, WebhooksWrite,
        DomainsRead, DomainsWrite, AdminAPIKeys, AdminUsers, AdminSettings]
    Me:
      description: A signed-in user, in the tenant that the token names.
      type: object
      required: [permissions]
      properties:
        id: &assumedText {type: string, x-assumed: true}
        email: *assumedText
        first_name: *assumedText
        last_name: *assumedText
        display_name: {type: string, x-assumed: true, x-display: true}
        tenant_id: {type: string, x-assumed: true, x-essential: if-present}
        roles: {type: array, items: {type: string}, x-assumed: true, x-essential: if-present, description: "The names of the user's roles, direct or through groups."}
        permissions: &rights {type: array, items: {$ref: "#/components/schemas/Permission"}, x-essential: if-present}
    PermissionEntry:
      description: A permission as the service lists it.
      type: object
      x-assumed: true
      required: [name]
      properties:
        id: {type: string}
        name: {$ref: "#/components/schemas/Permission", x-essential: true}
        category: {type: string, description: The part of the name before the dot.}

    Environment:
      description: The kind of an API key. Every send with a test key is a sandbox send.
      type: string
      enum: [live, test]
    APIKey:
      description: An API key without its secret.
      type: object
      required: [id, name, prefix, environment, scopes, created_at, expires_at, revoked_at]
      properties:
        id: {type: string}
        name: {type: string}
        prefix: {type: string, description: The start of the secret.}
        environment: &environment {$ref: "#/components/schemas/Environment"}
        created_at: &displayTime {type: string, format: date-time, x-display: true}
        scopes: *rights
        expires_at: {type: [string, "null"], format: date-time, x-essential: if-present, description: Zero means never.}
        last_used_at: &time {type: string, format: date-time}
        revoked_at: {type: [string, "null"], format: date-time, x-essential: if-present}
    CreatedAPIKey:
      description: A new API key with its secret, which cannot be read again.
      type: object
      x-holds-secret: true
      required: [id, name, api_key, prefix, environment, scopes, created_at, expires_at]
      properties:
        id: {type: string}
        name: {type: string}
        prefix: {type: string, description: The start of the secret.}
        environment: *environment
        created_at: *displayTime
        api_key: {type: string, format: password, x-go-name: Key, x-essential: true}
        scopes: &permissions {type: array, items: {$ref: "#/components/schemas/Permission"}}
        expires_at: &expiry {type: [string, "null"], format: date-time, description: Zero means never.}
    CreateAPIKeyRequest:
      description: A new API key. It is a live key by default, and has no permissions without scopes.
      type: object
      required: [name]
      properties:
        name: {type: string, minLength: 1, maxLength: 255}
        environment: *environment
        scopes: *permissions
        expires_at: *expiry

    Address:
      description: An email address with an optional display name.
      type: object
      required: [email]
      properties:
        email: {type: string}
        name: {type: string}
    SendMailRequest:
      description: A mail with either Content or a TemplateID. Its JSON may be up to 20 MB.
      type: object
      required: [personalizations, from]
      properties:
        personalizations: {type: array, items: {$ref: "#/components/schemas/Personalization"}, minItems: 1, maxItems: 1000, description: "From 1 to 1000, each of which becomes a message."}
        from: &address {$ref: "#/components/schemas/Address"}
        reply_to: *address
        reply_to_list: &addresses {type: array, items: *address}
        subject: {type: string}
        headers: &texts {type: object, additionalProperties: {type: string}}
        custom_args:
          type: object
          additionalProperties: true
          description: Stored with the message and its events. For values that are not strings, use [Client.Do].
        send_at: {type: integer, format: int64, description: "When to send, in Unix seconds. Zero means now."}
        content: {type: array, items: {$ref: "#/components/schemas/Content"}}
        template_id: {type: string, pattern: ^d-, description: "A dynamic template, whose ID starts with d-."}
        attachments: {type: array, items: {$ref: "#/components/schemas/Attachment"}, maxItems: 10, description: At most 10.}
        categories: {type: array, items: {type: string, maxLength: 255}, maxItems: 10, description: At most 10.}
        batch_id: {type: string}
        asm: {$ref: "#/components/schemas/ASM"}
        ip_pool_name: {type: string}
        mail_settings: {$ref: "#/components/schemas/MailSettings"}
        tracking_settings: {$ref: "#/components/schemas/MailTracking"}
    Personalization:
      description: The recipients of one message, and the fields of the request that it overrides.
      type: object
      required: [to]
      properties:
        to: {type: array, items: *address, minItems: 1, maxItems: 1000}
        cc: *addresses
        bcc: *addresses
        subject: {type: string}
        headers: *texts
        custom_args:
          type: object
          additionalProperties: true
          description: Stored with the message and its events. For values that are not strings, use [Client.Do].
        send_at: {type: integer, format: int64, description: "When to send, in Unix seconds. Zero means now."}
        substitutions: *texts
        dynamic_template_data: {type: object, additionalProperties: true, description: The JSON object that fills in the template.}
    ContentType:
      description: The format of a body.
      type: string
      enum: [text/plain, text/html]
      x-enum-varnames: [Text, HTML]
    Content:
      description: A body of a mail.
      type: object
      required: [type, value]
      properties:
        type: {$ref: "#/components/schemas/ContentType"}
        value: {type: string}
    Disposition:
      description: The way in which an attachment is shown.
      type: string
      enum: [attachment, inline]
    Attachment:
      description: A file in a mail.
      type: object
      required: [content, filename]
      properties:
        content: {type: string, contentEncoding: base64, description: The raw bytes of the file. They are base64-encoded when sent.}
        filename: {type: string, minLength: 1, maxLength: 255}
        type: {type: string, description: The default is application/octet-stream.}
        disposition: {$ref: "#/components/schemas/Disposition"}
        content_id: {type: string, description: Required for an inline file.}
    ASM:
      description: The unsubscribe group that a mail belongs to.
      type: object
      required: [group_id]
      properties:
        group_id: &groupID {}
        groups_to_display: {type: array, items: *groupID}
    Toggle:
      description: A setting that is off unless it is enabled.
      type: object
      properties:
        enable: {type: boolean}
    MailSettings:
      description: The settings of one send. A sandbox send is validated and listed, but not delivered.
      type: object
      properties:
        sandbox_mode: &toggle {$ref: "#/components/schemas/Toggle"}
        bypass_list_management: *toggle
        bypass_bounce_management: *toggle
        bypass_spam_management: *toggle
        bypass_unsubscribe_management: *toggle
        footer: {$ref: "#/components/schemas/Footer"}
    Footer:
      description: The text to add at the end of a mail.
      type: object
      x-assumed: true
      properties:
        enable: {type: boolean}
        text: {type: string}
        html: {type: string}
    MailTracking:
      description: The tracking settings of one send. Omitted settings come from the tenant's [TrackingSettings].
      type: object
      properties:
        click_tracking: {$ref: "#/components/schemas/ClickTracking"}
        open_tracking: {$ref: "#/components/schemas/OpenTracking"}
        subscription_tracking: {$ref: "#/components/schemas/SubscriptionTracking"}
        ganalytics: {$ref: "#/components/schemas/Ganalytics"}
    ClickTracking:
      description: The setting that rewrites links to track clicks.
      type: object
      properties:
        enable: &override {type: boolean, x-pointer: true}
        enable_text: *override
    OpenTracking:
      description: The pixel that reports an open.
      type: object
      properties:
        enable: *override
        substitution_tag: {type: string}
    SubscriptionTracking:
      description: The link to unsubscribe.
      type: object
      properties:
        enable: {type: boolean, x-pointer: true, x-assumed: true}
        substitution_tag: {type: string}
        text: *assumedText
        html: *assumedText
    Ganalytics:
      description: The UTM parameters to add to links.
      type: object
      x-assumed: true
      properties:
        enable: *override
        utm_source: {type: string, x-go-name: Source}
        utm_medium: {type: string, x-go-name: Medium}
        utm_campaign: {type: string, x-go-name: Campaign}
        utm_term: {type: string, x-go-name: Term}
        utm_content: {type: string, x-go-name: Content}
    Receipt:
      description: The reply to a send. Only one of its two fields is set. [Receipt.IDs] reads either.
      type: object
      properties:
        message_id: {type: string}
        message_ids: &strings {type: array, items: {type: string}}
    Batch:
      description: A group of sends. Only its ID is modelled, under SendGrid's field name.
      type: object
      x-assumed: true
      x-keep-unknown: true
      additionalProperties: true
      required: [batch_id]
      properties:
        batch_id: {type: string, x-go-name: ID, x-essential: true, x-aliases: [id]}

    Generation:
      description: The kind of a template. Only a dynamic one can be sent.
      type: string
      enum: [dynamic, legacy]
    Template:
      description: A named set of versions, of which at most one is active.
      type: object
      required: [id, name, generation, versions]
      properties:
        id: {type: string}
        name: {type: string}
        generation: &generation {$ref: "#/components/schemas/Generation"}
        versions: {type: array, items: {$ref: "#/components/schemas/TemplateVersion"}}
        created_at: *displayTime
        updated_at: *displayTime
    CreateTemplateRequest:
      description: A new template, which is dynamic by default.
      type: object
      required: [name]
      properties:
        name: &uniqueName {type: string, description: Unique in the tenant.}
        generation: *generation
    UpdateTemplateRequest:
      description: A template's new name.
      type: object
      required: [name]
      properties:
        name: *uniqueName
    Editor:
      description: The editor in which a version was written.
      type: string
      enum: [code, design]
    TemplateVersion:
      description: A subject and bodies in Handlebars syntax.
      type: object
      required: [id, template_id, name, subject, html_content, plain_content, preheader, editor, active, created_at, updated_at]
      properties:
        id: {type: string}
        template_id: {type: string}
        name: {type: string}
        subject: {type: string}
        preheader: {type: string}
        html_content: {type: string}
        plain_content: {type: string, description: Derived from the HTML if it is left out.}
        editor: {$ref: "#/components/schemas/Editor"}
        active: {type: integer, description: "1 for the version that is used for sending, and otherwise 0."}
        created_at: *displayTime
        updated_at: *displayTime
    CreateTemplateVersionRequest:
      description: A new version of a template.
      type: object
      required: [name]
      properties:
        name: {type: string, minLength: 1, maxLength: 255}
        subject: {type: string, maxLength: 1000}
        preheader: {type: string, maxLength: 500}
        html_content: {type: string}
        plain_content: {type: string, description: Derived from the HTML if it is left out.}
        editor: {$ref: "#/components/schemas/Editor"}
        active: {type: integer, minimum: 0, maximum: 1, description: "1 for the version that is used for sending, and otherwise 0."}
    UpdateTemplateVersionRequest:
      description: A change to a version of a template.
      type: object
      x-assumed: true
      x-partial: true
      properties:
        name: {type: string, minLength: 1, maxLength: 255}
        subject: {type: string, maxLength: 1000}
        preheader: {type: string, maxLength: 500}
        html_content: {type: string}
        plain_content: {type: string, description: Derived from the HTML if it is left out.}
        editor: {$ref: "#/components/schemas/Editor"}
        active: {type: integer, minimum: 0, maximum: 1, description: "1 for the version that is used for sending, and otherwise 0."}

    MessageStatus:
      description: The stage that a message has reached.
      type: string
      enum: [queued, processing, rendered, sending, sent, delivered, bounced, failed, cancelled, sandbox]
    Message:
      description: A mail to the recipients of one personalization.
      type: object
      required: [id, status, from_email, subject, to_emails, batch_id, categories, created_at]
      properties:
        id: {type: string}
        status: {$ref: "#/components/schemas/MessageStatus", x-essential: if-present}
        from_email: {type: string}
        from_name: {type: string}
        to_emails: *strings
        subject: {type: string}
        template_id: {type: string}
        batch_id: {type: [string, "null"]}
        categories: *strings
        created_at: *displayTime
        delivered_at: *time
        error_message: {type: string, description: Why the message failed. Lists omit it.}
        events: {type: array, items: {$ref: "#/components/schemas/MessageEvent"}, x-assumed: true, description: Lists omit it.}
        html_content: {type: string, x-assumed: true, description: The body as it was sent. Lists omit it.}
        plain_content: {type: string, x-assumed: true, description: The body as it was sent. Lists omit it.}
        headers: {type: object, additionalProperties: {type: string}, x-assumed: true, description: Lists omit it.}
        custom_args: {type: object, additionalProperties: true, x-assumed: true, description: Lists omit it.}
        tracking_settings: {$ref: "#/components/schemas/MailTracking", x-assumed: true}
    MessageEvent:
      description: A step in the timeline of a message.
      type: object
      x-assumed: true
      required: [event_type]
      properties:
        event_type: &eventType {$ref: "#/components/schemas/EventType"}
        recipient_email: {type: string}
        reason: {type: string, description: Why the recipient was dropped or bounced.}

    BounceType:
      description: The class of a bounce.
      type: string
      enum: [hard, soft, block]
    Bounce:
      description: A rejection by a recipient's server. The tenant's later mail to that address is dropped.
      type: object
      required: [email, created, reason, bounce_type]
      properties:
        email: {type: string, x-essential: true}
        reason: {type: string}
        bounce_type: {$ref: "#/components/schemas/BounceType"}
        created: &unix {type: integer, format: int64, description: In Unix seconds.}
        status: {type: string, description: "An enhanced SMTP code, such as 5.1.1."}
    CreateBounceRequest:
      description: A bounce to record, which is hard by default.
      type: object
      required: [email]
      properties:
        email: {type: string, x-essential: true}
        reason: {type: string}
        bounce_type: {$ref: "#/components/schemas/BounceType"}
    Suppression:
      description: An address to which the tenant's mail is not sent.
      type: object
      x-assumed: true
      required: [email]
      properties:
        email: {type: string, x-essential: true}
        created: *unix
    CreateUnsubscribesRequest:
      description: The addresses to opt out.
      type: object
      x-assumed: true
      required: [recipient_emails]
      properties:
        recipient_emails: *strings
    UnsubscribeGroup:
      description: A topic that a recipient can opt out of.
      type: object
      x-assumed: true
      required: [id, name]
      properties:
        id: *groupID
        name: {type: string}
        description: {type: string, x-display: true}
    CreateUnsubscribeGroupRequest:
      description: A new unsubscribe group.
      type: object
      x-assumed: true
      required: [name]
      properties:
        name: {type: string}
        description: {type: string, x-display: true}

    Period:
      description: The span that counters are summed over.
      type: string
      enum: [day, week, month]
    Stats:
      description: The counters of one period.
      type: object
      required: [date, metrics]
      properties:
        date: &date {type: string, format: date, x-essential: true, description: As YYYY-MM-DD.}
        metrics: &metrics {$ref: "#/components/schemas/Metrics", x-essential: true}
    CategoryStats:
      description: The counters of one day, by category.
      type: object
      required: [date, stats]
      properties:
        date: *date
        stats: {type: array, items: {$ref: "#/components/schemas/CategoryMetrics"}, x-essential: true}
    CategoryMetrics:
      description: The counters of the mail in one category.
      type: object
      required: [category, metrics]
      properties:
        category: {type: string, x-essential: true}
        metrics: *metrics
    StatsSummary:
      description: A tenant's totals. The vendor publishes only one of them. The others are in Extra.
      type: object
      x-keep-unknown: true
      additionalProperties: true
      required: [total_messages]
      properties:
        total_messages: {type: integer, x-essential: true}
    Metrics:
      description: A set of counters.
      type: object
      required: [
        requests, processed, delivered, bounces, bounce_drops, blocks, spam_reports, spam_report_drops,
        unsubscribes, unsubscribe_drops, invalid_emails, opens, unique_opens, clicks, unique_clicks, deferred]
      properties:
        requests: {type: integer, description: "Counts personalizations, not calls."}
        processed: {type: integer}
        delivered: {type: integer}
        bounces: {type: integer, description: Counts hard bounces and blocks.}
        bounce_drops: {type: integer}
        blocks: {type: integer}
        spam_reports: {type: integer}
        spam_report_drops: {type: integer}
        unsubscribes: {type: integer}
        unsubscribe_drops: {type: integer}
        invalid_emails: {type: integer}
        opens: {type: integer}
        unique_opens: {type: integer}
        clicks: {type: integer}
        unique_clicks: {type: integer}
        deferred: {type: integer}

    EventType:
      description: The kind of an event. EventTypeAll is for subscribing to every kind.
      type: string
      enum: [
        "*", processed, deferred, delivered, bounce, blocked, dropped, open, click,
        spam_report, unsubscribe, group_unsubscribe, group_resubscribe]
      x-enum-varnames: [
        All, Processed, Deferred, Delivered, Bounce, Blocked, Dropped, Open, Click,
        SpamReport, Unsubscribe, GroupUnsubscribe, GroupResubscribe]
    Event:
      description: The body of an outbound webhook. Events may arrive more than once and in any order.
      type: object
      required: [event_id, event_type, timestamp, message_id, recipient_email, tenant_id, metadata]
      properties:
        event_id: {type: string}
        event_type: *eventType
        timestamp: *unix
        message_id: {type: string}
        recipient_email: {type: string}
        tenant_id: {type: string}
        metadata: {type: object, additionalProperties: true, description: Depends on the type. A delivery has smtp_response.}
    Webhook:
      description: An endpoint that receives events.
      type: object
      required: [id, url, enabled_events, enabled, created_at, last_failure_at, failure_count, disabled_at]
      properties:
        id: {type: string}
        url: {type: string}
        enabled_events: &eventTypes {type: array, items: *eventType}
        enabled: {type: boolean}
        created_at: *displayTime
        last_success_at: *time
        last_failure_at: {type: [string, "null"], format: date-time}
        failure_count: {type: integer, description: The number of consecutive failures.}
        disabled_at: {type: [string, "null"], format: date-time, description: Set when 10 failures disable the endpoint. Enabled may still be true.}
    CreatedWebhook:
      description: A new webhook endpoint with its secret, which cannot be read again.
      type: object
      x-holds-secret: true
      required: [id, url, enabled_events, signing_secret, enabled, created_at]
      properties:
        id: {type: string}
        url: {type: string}
        enabled_events: *eventTypes
        enabled: {type: boolean}
        created_at: *displayTime
        signing_secret: {type: string, format: password, x-essential: true}
    WebhookSecret:
      description: An endpoint's new secret, which cannot be read again.
      type: object
      x-assumed: true
      x-holds-secret: true
      required: [signing_secret]
      properties:
        signing_secret: {type: string, format: password, x-essential: true, x-aliases: [secret]}
    CreateWebhookRequest:
      description: A new webhook endpoint. Set both OAuth fields or neither.
      type: object
      x-holds-secret: true
      required: [url, enabled_events]
      properties:
        url: {type: string, description: "HTTPS, except in local development."}
        enabled_events: *eventTypes
        oauth_client_id: {type: string, x-go-name: OAuthClientID}
        oauth_client_secret: {type: string, format: password, x-go-name: OAuthClientSecret}
    UpdateWebhookRequest:
      description: A change to a webhook endpoint.
      type: object
      x-partial: true
      properties:
        url: {type: string}
        enabled_events: *eventTypes
        enabled: {type: boolean, description: True also enables an endpoint that was disabled by failures.}

    Image:
      description: A picture that mail can link to.
      type: object
      required: [id, filename, original_filename, content_type, size, width, height, url, thumbnail_url, created_at, updated_at]
      properties:
        id: {type: string}
        filename: {type: string}
        original_filename: {type: string}
        content_type: {type: string}
        alt_text: {type: string}
        folder: {type: string}
        size: {type: integer, description: In bytes.}
        width: {type: integer}
        height: {type: integer}
        url: {type: string}
        thumbnail_url: {type: string}
        created_at: *displayTime
        updated_at: *displayTime
    CreateImageRequest:
      description: An image to upload.
      type: object
      required: [file]
      properties:
        file: {type: string, format: binary}
        alt_text: {type: string}
        folder: {type: string}
    UpdateImageRequest:
      description: A change to the details of an image.
      type: object
      x-partial: true
      properties:
        alt_text: {type: string}
        folder: {type: string}

    Partner:
      description: An owner of tenants, as mirrored from ScaiKey.
      type: object
      required: [id, name, slug]
      properties:
        id: {type: string}
        name: {type: string}
        slug: {type: string}
    Tenant:
      description: An isolated customer, as mirrored from ScaiKey.
      type: object
      required: [id, scaikey_id, name, slug, partner_id, settings]
      properties:
        id: {type: string}
        scaikey_id: {type: string, x-go-name: ScaiKeyID}
        name: {type: string}
        slug: {type: string}
        partner_id: {type: string}
        settings: {description: Any JSON.}
    UpdateTenantRequest:
      description: A change to a tenant.
      type: object
      x-partial: true
      properties:
        name: {type: string}
        settings: {description: Any JSON. Whether it is merged or replaces the old settings is not published.}
    TrackingSettings:
      description: A tenant's default tracking settings. The service has more settings than the vendor publishes.
      type: object
      required: [
        open_tracking_enabled, click_tracking_enabled, click_tracking_enable_text,
        subscription_tracking_enabled, ganalytics_enabled, image_embed_mode]
      properties: &tracking
        open_tracking_enabled: {type: boolean}
        click_tracking_enabled: {type: boolean}
        click_tracking_enable_text: {type: boolean}
        subscription_tracking_enabled: {type: boolean}
        subscription_tracking_landing_html: {type: string, description: The unsubscribe page. Empty means the built-in one.}
        ganalytics_enabled: {type: boolean}
        image_embed_mode: {type: string, description: The default is proxy.}
    UpdateTrackingSettingsRequest:
      description: A change to a tenant's tracking settings.
      type: object
      x-partial: true
      properties: *tracking

    Role:
      description: A named set of permissions in one tenant.
      type: object
      x-assumed: true
      required: [id, name]
      properties:
        id: {type: string}
        name: {type: string}
        description: {type: string, x-display: true}
        permissions: *rights
    CreateRoleRequest:
      description: A new role.
      type: object
      x-assumed: true
      required: [name, permissions]
      properties:
        name: {type: string}
        description: {type: string, x-display: true}
        permissions: *permissions
    CreateGroupMappingRequest:
      description: A ScaiKey group, and the role that its members get.
      type: object
      required: [group_id, role_id]
      properties:
        group_id: {type: string}
        role_id: {type: string}

    Domain:
      description: A domain to send from. Live sends need it verified and active.
      type: object
      required: [id, domain, verified, is_active, is_shared, dns_records]
      properties:
        id: {type: string, x-assumed: true}
        domain: {type: string, x-assumed: true}
        verified: {type: boolean, x-essential: if-present}
        is_active: {type: boolean, x-essential: if-present}
        is_shared: {type: boolean, x-essential: if-present, description: Every tenant may send from a shared domain.}
        dns_records: {type: array, items: {$ref: "#/components/schemas/DNSRecord"}}
    DNSRecord:
      description: A record to publish for DKIM, SPF or DMARC. If the service uses other field names, the values are in Extra.
      type: object
      x-keep-unknown: true
      additionalProperties: true
      x-assumed: true
      required: [type, name, value]
      properties:
        type: {type: string}
        name: {type: string}
        value: {type: string}
    CreateDomainRequest:
      description: A new sender domain.
      type: object
      required: [domain]
      properties:
        domain: {type: string}
        dmarc_policy: {type: string, description: Such as quarantine.}
        dmarc_rua_email: {type: string, description: Where DMARC reports go.}
        is_shared: &shared {type: boolean, x-assumed: true, description: Lets every tenant send from the domain. Only the operator may set it.}
    UpdateDomainRequest:
      description: A change to a sender domain.
      type: object
      x-partial: true
      properties:
        is_active: {type: boolean, description: Live sends from an inactive domain are rejected.}
        is_shared: *shared
    Verification:
      description: The outcome of a check of a domain's DNS records.
      type: object
      required: [verified, errors]
      properties:
        verified: {type: boolean, x-essential: true}
        errors: {type: array, items: {type: string}, description: The records that are missing or wrong. An entry that is not a string is kept as JSON.}

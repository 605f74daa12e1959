openapi: 3.1.0
info:
  title: scaimock control API
  version: "1"
  description: >-
    The control API of scaimock. It lets a test in any language do what a Go test can do to the fake
    platform. Request bodies are read as JSON regardless of their Content-Type, and an unknown key is an
    error. There is no authentication. The API listens on loopback by default, and rejects web pages
    from other origins. In a browser, GET / shows the dashboard.
servers:
  - {url: "http://127.0.0.1:8415", description: SCAIMOCK_URL}
security: []
paths:
  /health:
    get:
      operationId: GetHealth
      summary: Succeeds when all five fakes are ready.
      responses:
        "200":
          description: Ready.
          content:
            application/json:
              schema: {type: object, required: [status], properties: {status: {type: string, enum: [ok]}}}
        default: &problem {$ref: "#/components/responses/Problem"}
  /env:
    get:
      operationId: GetEnv
      summary: Returns the variables that scaimock printed, with a new token.
      responses:
        "200":
          description: Values by name.
          content: {application/json: {schema: &texts {type: object, additionalProperties: {type: string}}}}
        default: *problem
  /world:
    get:
      operationId: GetWorld
      summary: Returns the world that the platform started with.
      responses: &world
        "200":
          description: The world, with its defaults and generated keys.
          content: {application/json: {schema: {$ref: "#/components/schemas/World"}}}
        default: *problem
    post:
      operationId: AddWorld
      summary: Adds tenants, users and other objects. If any is invalid, none is added.
      description: >-
        The body has the lists of a world file, but no settings. It may refer to existing objects. It
        replaces nothing and triggers no webhooks.
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/World"}}
          application/yaml: {schema: {$ref: "#/components/schemas/World"}}
      responses: *world
  /reset:
    post:
      operationId: Reset
      summary: Restores the initial world and real time. Removes scripts, stubs, faults, held webhooks and recorded calls.
      responses: &done
        "200": {$ref: "#/components/responses/Done"}
        default: *problem
  /clock:
    get:
      operationId: GetClock
      summary: Returns the platform's time.
      responses: &clock
        "200":
          description: The time.
          content:
            application/json:
              schema: {type: object, required: [now], properties: {now: &time {type: string, format: date-time}}}
        default: *problem
    post:
      operationId: Advance
      summary: Moves the clock forward, and runs the work that becomes due.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [advance]
              properties: {advance: &duration {$ref: "#/components/schemas/Duration"}}
      responses: *clock

  /tokens:
    post:
      operationId: MintToken
      summary: Returns an access token for a user. All five services accept it.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [user_id]
              properties:
                user_id: {type: string}
                tenant_id: {type: string, description: "A tenant other than the user's own, as ScaiSend allows."}
                audience: {type: string}
                scopes: &strings {type: array, items: {type: string}}
                permissions: *strings
                lifetime: {type: string, description: "By default 1h. A negative duration gives an expired token."}
      responses:
        "200":
          description: The token.
          content:
            application/json:
              schema: {type: object, required: [access_token], properties: {access_token: {type: string}}}
        default: *problem
  /sign-in:
    post:
      operationId: SignIn
      summary: Simulates a browser that opens an authorization URL of the fake ScaiKey as a user.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [authorize_url, user_id]
              properties: {authorize_url: {type: string}, user_id: {type: string}}
      responses:
        "200":
          description: The query that ScaiKey sends to the redirect URI, with a code or an error.
          content: {application/json: {schema: *texts}}
        default: *problem
  /signing-key/rotate:
    post:
      operationId: RotateSigningKey
      summary: Makes ScaiKey sign with a new key. The old one stays in the key set for 24 hours.
      responses: *done
  /webhooks/hold:
    post:
      operationId: HoldWebhooks
      summary: Queues ScaiKey's events instead of delivering them, so that the other fakes become out of date.
      responses: *done
  /webhooks/release:
    post:
      operationId: ReleaseWebhooks
      summary: Delivers the queued events, in order.
      responses: *done

  /faults:
    get:
      operationId: ListFaults
      summary: Lists the active faults, oldest first, with the remaining values of times and skip.
      responses:
        "200":
          description: The faults.
          content:
            application/json:
              schema:
                type: object
                required: [faults]
                properties:
                  faults:
                    type: array
                    items:
                      allOf:
                        - $ref: "#/components/schemas/FaultID"
                        - $ref: "#/components/schemas/Fault"
        default: *problem
    post:
      operationId: InjectFault
      summary: Makes calls to a service fail, including calls from the other fakes.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Fault"}}}
      responses:
        "200":
          description: The fault's ID.
          content: {application/json: {schema: {$ref: "#/components/schemas/FaultID"}}}
        default: *problem
    delete:
      operationId: RemoveFaults
      summary: Removes one fault. Without the id parameter, it removes all.
      parameters:
        - {name: id, in: query, schema: {type: string}}
      responses: *done
  /stubs:
    get:
      operationId: ListStubs
      summary: Lists the stubs, oldest first.
      responses:
        "200":
          description: The stubs.
          content:
            application/json:
              schema:
                type: object
                required: [stubs]
                properties:
                  stubs:
                    type: array
                    items:
                      allOf:
                        - $ref: "#/components/schemas/StubID"
                        - $ref: "#/components/schemas/Stub"
        default: *problem
    post:
      operationId: AddStub
      summary: Answers a route with a fixed reply, after the fake has checked the credential.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Stub"}}}
      responses:
        "200":
          description: The stub's ID.
          content: {application/json: {schema: {$ref: "#/components/schemas/StubID"}}}
        default: *problem
    delete:
      operationId: RemoveStubs
      summary: Removes one stub. Without the id parameter, it removes all.
      parameters:
        - {name: id, in: query, schema: {type: string}}
      responses: *done
  /calls:
    get:
      operationId: ListCalls
      summary: Lists the latest 10,000 calls, oldest first.
      parameters: &callFilter
        - {name: service, in: query, schema: {$ref: "#/components/schemas/Service"}}
        - {name: operation, in: query, schema: {$ref: "#/components/schemas/Operation"}}
      responses:
        "200":
          description: The calls.
          content:
            application/json:
              schema:
                type: object
                required: [calls]
                properties: {calls: {type: array, items: {$ref: "#/components/schemas/CallSummary"}}}
        default: *problem
  /requests:
    get:
      operationId: ListRequests
      summary: Lists the latest calls from outside the fakes, with what was sent. Credentials are redacted.
      parameters: *callFilter
      responses:
        "200":
          description: As many of the latest as fit into 32 MiB, oldest first.
          content:
            application/json:
              schema:
                type: object
                required: [requests]
                properties: {requests: {type: array, items: {$ref: "#/components/schemas/Request"}}}
        default: *problem

  /models/answers:
    post:
      operationId: ScriptModel
      summary: Makes a chat model return the answers in order, and then repeat the last. An empty list removes the script.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [model, answers]
              properties:
                model: {type: string, description: A slug such as openai/gpt-4o. A new slug is added to the catalog.}
                answers: {type: array, items: {$ref: "#/components/schemas/ModelAnswer"}}
      responses: *done
  /cores/answers:
    post:
      operationId: ScriptCore
      summary: Makes a Core return the answers in order, and then repeat the last. An empty list removes the script.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [core, answers]
              properties:
                core: {type: string, description: A Core's ID or name.}
                answers: {type: array, items: {$ref: "#/components/schemas/CoreAnswer"}}
      responses: *done
  /schedules/fire:
    post:
      operationId: FireSchedule
      summary: Runs a deployed flow as its schedule would, with the tenant's stored key and no user.
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [flow_id], properties: {flow_id: {type: string}}}}
      responses:
        "200":
          description: The run.
          content:
            application/json:
              schema:
                type: object
                required: [execution_id]
                properties: {execution_id: {type: string}, status: {type: string}, output: {}}
        default: *problem
  /schedules/runs:
    get:
      operationId: ListScheduledRuns
      summary: Lists the scheduled runs of one flow or of all flows, oldest first.
      parameters:
        - {name: flow_id, in: query, schema: {type: string}}
      responses:
        "200":
          description: The runs.
          content:
            application/json:
              schema:
                type: object
                required: [runs]
                properties: {runs: {type: array, items: {$ref: "#/components/schemas/ScheduledRun"}}}
        default: *problem
  /lookups:
    post:
      operationId: SeedLookups
      summary: Adds queues, bunkers and checkpoints to ScaiFlow's lookups for a tenant.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [tenant_id]
              properties:
                tenant_id: {type: string}
                queues: {type: array, items: {type: object, description: A QueueConfig of scaiflow.yaml.}}
                bunkers: {type: array, items: {type: object, description: A Bunker of scaiflow.yaml.}}
                checkpoints: {type: array, items: {type: object, description: A Checkpoint of scaiflow.yaml.}}
      responses: *done

  /outbox:
    get:
      operationId: GetOutbox
      summary: Lists the mail that ScaiSend has delivered for a tenant, oldest first.
      description: The reply is streamed. Each message repeats its attachments, so read a large outbox in pages.
      parameters:
        - {name: tenant_id, in: query, required: true, schema: {type: string}}
        - {name: offset, in: query, description: The number of messages to skip., schema: {type: integer, minimum: 0}}
        - {name: limit, in: query, description: The maximum number of messages. 0 means all., schema: {type: integer, minimum: 0}}
      responses:
        "200":
          description: The mail.
          content:
            application/json:
              schema:
                type: object
                required: [outbox]
                properties: {outbox: {type: array, items: {$ref: "#/components/schemas/Mail"}}}
        default: *problem
  /outbox/received:
    get:
      operationId: GetReceivedMail
      summary: Returns one recipient's copy of a message, with working tracked links to the fake.
      parameters:
        - {name: message_id, in: query, required: true, schema: {type: string}}
        - {name: email, in: query, required: true, schema: {type: string}}
      responses:
        "200":
          description: The mail.
          content: {application/json: {schema: {$ref: "#/components/schemas/Mail"}}}
        default: *problem
  /outbox/bounce:
    post:
      operationId: Bounce
      summary: Simulates a hard bounce of a delivered message for one recipient.
      requestBody: &recipient
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [message_id, email]
              properties: {message_id: {type: string}, email: {type: string}}
      responses: *done
  /outbox/report-spam:
    post:
      operationId: ReportSpam
      summary: Simulates a spam complaint from one recipient of a delivered message.
      requestBody: *recipient
      responses: *done
  /domains/publish-dns:
    post:
      operationId: PublishDNS
      summary: Simulates publishing a sender domain's DNS records, so that its next verification succeeds.
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [domain_id], properties: {domain_id: {type: string}}}}
      responses: *done
  /send/sync:
    post:
      operationId: SyncSend
      summary: Makes ScaiSend read all of ScaiKey's directory.
      responses: *done

  /certificates/revoke:
    post:
      operationId: RevokeCertificate
      summary: Revokes a certificate that a tenant's vault issued.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [tenant_id, serial_number]
              properties: {tenant_id: {type: string}, serial_number: {type: string}}
      responses: *done

components:
  responses:
    Done:
      description: Done.
      content: {application/json: {schema: {type: object}}}
    Problem:
      description: 400 for an invalid request, and 403 for another origin or an unknown Host.
      content:
        application/json: {schema: {type: object, required: [error], properties: {error: {type: string}}}}
  schemas:
    Duration: {type: string, description: "Such as 90s, 36h or 1h30m."}
    Service: {type: string, enum: [scaiflow, scaikey, scaivault, scaigrid, scaisend]}
    Operation:
      type: string
      description: >-
        An operationId of the service's spec or a name such as AllUsers or StreamChat, or a route such as
        GET /v1/rooms/{id}. Commas separate several. Empty means any.
    FaultID: {type: object, required: [id], properties: {id: {type: string}}}
    Fault:
      type: object
      description: Set at most one of status, drop_before, drop_after and cut_stream. A delay can be added, or used alone.
      required: [service]
      properties:
        service: {$ref: "#/components/schemas/Service"}
        operation: {$ref: "#/components/schemas/Operation"}
        caller: {type: string, description: "Only this user's or application's calls. See GET /calls."}
        tenant_id: {type: string, description: Only the calls that act in this tenant.}
        skip: {type: integer, description: The number of matching calls that pass before the fault starts.}
        times: {type: integer, description: "The number of calls to fail. By default, all calls fail until the fault is removed."}
        status: {type: integer, description: From 400 to 599. The response is in the service's own error format.}
        code: {type: string, description: Replaces the error code that goes with the status.}
        retry_after: {type: string, description: "A duration for that header. The status is then 429 by default."}
        delay: *duration
        drop_before: {type: boolean, description: Closes the connection before the call takes effect.}
        drop_after: {type: boolean, description: Closes the connection after the call has taken effect.}
        cut_stream: {type: boolean, description: "Closes the connection after the first event of a stream, or halfway through a body."}
    StubID: {type: object, required: [id], properties: {id: {type: string}}}
    Stub:
      type: object
      required: [service, route]
      properties:
        service: {$ref: "#/components/schemas/Service"}
        route:
          type: string
          description: "A method and a path, such as GET /v1/rooms/{id}. A last {name...} takes the rest of the path."
        status: {type: integer, description: "From 200 to 599, and 200 by default."}
        header: *texts
        body: {description: "Any JSON. It is sent as it is, so include the service's envelope."}
        text: {type: string, description: In place of a body that is not JSON.}
    Call:
      type: object
      required: [time, service, operation, from, caller, tenant_id, credential, status, faulted]
      properties:
        time: *time
        service: {$ref: "#/components/schemas/Service"}
        operation: {type: string, description: "The route if it is only published or stubbed, and empty for no route."}
        from: {type: string, description: "The fake that made the call, or empty."}
        caller: {type: string}
        tenant_id: {type: string}
        credential:
          type: string
          enum: [user_jwt, service_jwt, api_key, client_secret, dev_token, signature, unrecognised, none]
        status: {type: integer, description: 0 if the connection was dropped before the call took effect.}
        faulted: {type: boolean}
    CallSummary:
      allOf:
        - $ref: "#/components/schemas/Call"
        - type: object
          required: [id, method, path]
          properties:
            id: {type: string, description: The request ID.}
            method: {type: string}
            path: {type: string}
            error_code: {type: string, description: "The code of the fake's error response, if it has one."}
            error_message: {type: string}
            stubbed: {type: boolean}
    Request:
      allOf:
        - $ref: "#/components/schemas/Call"
        - type: object
          required: [method, path, query, header, body, truncated]
          properties:
            method: {type: string}
            path: {type: string}
            query: &lists {type: object, additionalProperties: *strings}
            header: *lists
            body: {type: string, description: "The first MiB, with [redacted] in place of each credential."}
            body_base64: {type: string, description: In place of a body that is not UTF-8.}
            truncated: {type: boolean}
    ModelAnswer:
      type: object
      properties:
        text: {type: string, description: Streamed word by word.}
        tool_calls:
          type: array
          items:
            type: object
            required: [name]
            properties:
              id: {type: string}
              name: {type: string}
              arguments: {description: "An object, or a string that is sent as it is."}
        finish_reason: {type: string}
        error: {type: string, description: "Fails the call with this message, after the text and the tool calls."}
        status: {type: integer, description: "Also fails it, and replaces the 502."}
        code: {type: string, description: "Also fails it, and replaces BACKEND_ERROR."}
    CoreAnswer:
      type: object
      description: At most one of the three.
      properties:
        output: {description: Completes the run.}
        error: {type: string, description: Fails the run.}
        checkpoint:
          type: object
          description: Suspends the run until ScaiFlow resolves the checkpoint.
          properties:
            type: {type: string}
            prompt: {type: string}
            options: *strings
            then:
              type: object
              description: What happens next, by resolution.
              additionalProperties: {$ref: "#/components/schemas/CoreAnswer"}
    ScheduledRun:
      type: object
      required: [time, flow_id, tenant_id, execution_id, status]
      properties:
        time: *time
        flow_id: {type: string}
        tenant_id: {type: string}
        execution_id: {type: string, description: Empty if the Core did not run.}
        status: {type: string, enum: [completed, suspended, failed, no_credentials, not_started]}
        output: {}
        error: {type: string}
    Address: {type: object, required: [email], properties: {email: {type: string}, name: {type: string}}}
    Mail:
      type: object
      required: [message_id, time, from, to, subject, text, html]
      properties:
        message_id: {type: string}
        time: *time
        from: {$ref: "#/components/schemas/Address"}
        to: &addresses {type: array, items: {$ref: "#/components/schemas/Address"}}
        cc: *addresses
        bcc: *addresses
        reply_to: *addresses
        subject: {type: string}
        preheader: {type: string}
        text: {type: string}
        html: {type: string}
        headers: *texts
        custom_args: *texts
        attachments:
          type: array
          items:
            type: object
            properties:
              filename: {type: string}
              type: {type: string}
              disposition: {type: string}
              content_id: {type: string}
              content: {type: string, description: In base64.}
    World:
      type: object
      description: A world file. `go doc -all ./mock/world` gives the meaning of each key. Null selects a key's default.
      properties:
        version: {type: integer}
        operator: {type: string}
        partners:
          type: [array, "null"]
          items:
            type: object
            required: [id]
            properties: {id: {type: string}, name: {type: string}, slug: {type: string}}
        tenants:
          type: [array, "null"]
          items:
            type: object
            required: [id]
            properties:
              id: {type: string}
              partner: {type: string}
              name: {type: string}
              slug: {type: string}
              suspended: {type: boolean}
              grid_rate_limit: {type: integer}
        users:
          type: [array, "null"]
          items:
            type: object
            required: [id, tenant]
            properties:
              id: {type: string}
              tenant: {type: string}
              email: {type: string}
              name: {type: string}
              suspended: {type: boolean}
              admin: {type: string, enum: ["", tenant_admin, partner_admin, super_admin]}
              permissions: &stringsOrNull {type: [array, "null"], items: {type: string}}
              flow_role: {type: [string, "null"]}
              grid_roles: *stringsOrNull
              grid_permissions: *stringsOrNull
              send_roles: {type: [object, "null"], additionalProperties: *stringsOrNull}
        groups:
          type: [array, "null"]
          items:
            type: object
            required: [id, tenant]
            properties:
              id: {type: string}
              tenant: {type: string}
              name: {type: string}
              members: *stringsOrNull
              permissions: *stringsOrNull
        grid_keys:
          type: [array, "null"]
          items:
            type: object
            required: [owner]
            properties: {owner: {type: string}, key: {type: string}, stored: {type: boolean}}
        send_keys:
          type: [array, "null"]
          items:
            type: object
            required: [tenant]
            properties: {tenant: {type: string}, key: {type: string}, scopes: *stringsOrNull}
        send_domains:
          type: [array, "null"]
          items:
            type: object
            required: [tenant, domain]
            properties: {tenant: {type: string}, domain: {type: string}, shared: {type: boolean}}
        secrets:
          type: [array, "null"]
          items:
            type: object
            required: [path]
            properties:
              tenant: {type: string}
              path: {type: string}
              data: {type: [object, "null"], additionalProperties: {type: string}}
              json: {type: object}
        flow:
          type: object
          properties:
            deploy_auth: {type: string}
            super_admin_groups: *stringsOrNull
            sync_interval_minutes: {type: integer}
            dev_token: {type: string}
            dev_tenant: {type: string}
            dev_token_only: {type: boolean}
        key:
          type: object
          properties:
            client_id: {type: string}
            client_secret: {type: string}
            redirect_uris: *stringsOrNull
            logout_uris: *stringsOrNull
            allowed_origins: *stringsOrNull
            webhook_secret: {type: string}
        vault: {type: object, properties: {token: {type: string}, rate_limits: {type: boolean}}}
        send: {type: object, properties: {mustache_only: {type: boolean}}}

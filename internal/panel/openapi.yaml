openapi: 3.0.3
info:
  title: linectl
  version: "1"
  description: |
    The HTTP API of a float-glass line. Lengths are in the line's units. Every change is safe to send twice.
    Later releases may add fields and routes, and take none away.
servers:
  - url: /api/v1
security:
  - {}
  - basic: []
paths:
  /status:
    get:
      summary: The links, the alarms and the plan of each glass
      responses:
        "200": {description: The line at a glance, content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /orders:
    get:
      summary: The open orders, due soonest first
      parameters:
        - $ref: "#/components/parameters/glass"
        - $ref: "#/components/parameters/format"
      responses:
        "200":
          description: The orders
          content:
            application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Order"}}}
            text/csv: {schema: {type: string}}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      summary: Enter, change or cancel orders, all or none (planner)
      parameters:
        - {name: new, in: query, description: Refuse an id that is taken., schema: {type: boolean}}
        - $ref: "#/components/parameters/zone"
        - $ref: "#/components/parameters/careful"
        - {name: edition, in: query, description: "For the panel's form: refuse if the order has changed since.", schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - $ref: "#/components/schemas/NewOrder"
                - {type: array, items: {$ref: "#/components/schemas/NewOrder"}}
      responses:
        "200": {$ref: "#/components/responses/Entry"}
        default: {$ref: "#/components/responses/Refusal"}
  /orders/closed:
    get:
      summary: Finished and cancelled orders, the latest first
      parameters:
        - {name: q, in: query, description: "Part of an id, customer or glass; or a side, or a size.", schema: {type: string}}
        - $ref: "#/components/parameters/glass"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/format"
      responses:
        "200":
          description: The orders
          content:
            application/json: {schema: {type: array, items: {$ref: "#/components/schemas/ClosedOrder"}}}
            text/csv: {schema: {type: string}}
        default: {$ref: "#/components/responses/Refusal"}
  /order:
    get:
      summary: One order, open or not, with its history
      parameters:
        - {name: id, in: query, required: true, schema: {type: string}}
      responses:
        "200": {$ref: "#/components/responses/Record"}
        default: {$ref: "#/components/responses/Refusal"}
  /orders/import:
    post:
      summary: Enter the orders of a CSV, xlsx or JSON file, all or none (planner)
      description: The options are those of the command line's flags of the same names.
      parameters:
        - {name: name, in: query, description: "The file's name, for messages.", schema: {type: string}}
        - {name: preview, in: query, description: Change nothing., schema: {type: boolean}}
        - {name: glass, in: query, description: The glass of rows that name none., schema: {type: string}}
        - {name: column, in: query, description: FIELD=HEADER, schema: {type: array, items: {type: string}}}
        - {name: sheet, in: query, schema: {type: array, items: {type: string}}}
        - {name: units, in: query, schema: {type: string}}
        - {name: file-units, in: query, schema: {type: string}}
        - {name: encoding, in: query, schema: {type: string}}
        - {name: decimal, in: query, schema: {type: string}}
        - {name: dates, in: query, schema: {type: string}}
        - {name: marked-rows, in: query, schema: {type: string}}
        - {name: titles, in: query, schema: {type: string}}
        - {name: empty-glass, in: query, schema: {type: string}}
        - {name: rotate, in: query, schema: {type: boolean}}
        - {name: number-repeats, in: query, schema: {type: boolean}}
        - {name: all-sheets, in: query, schema: {type: boolean}}
        - {name: all-lists, in: query, schema: {type: boolean}}
        - {name: range, in: query, schema: {type: array, items: {type: string}}}
        - {name: layout, in: query, description: "One of the line's layouts, or none. By default, the one that has the file's header.", schema: {type: string}}
        - {name: save-layout, in: query, description: "Keep how the file was read under this name, also in a preview.", schema: {type: string}}
        - {name: cells, in: query, description: Answer with the file's cells too., schema: {type: boolean}}
      requestBody:
        required: true
        content:
          application/octet-stream: {schema: {type: string, format: binary}}
      responses:
        "200": {$ref: "#/components/responses/Entry"}
        default: {$ref: "#/components/responses/Refusal"}
  /orders/progress:
    post:
      summary: Set an order's good panes to what was counted (planner)
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [id, cut, reason]
              properties:
                id: {type: string}
                cut: {type: integer, minimum: 0}
                reason: {type: string}
                miscount: {type: boolean, description: What is missing is no waste.}
      responses:
        "200": {$ref: "#/components/responses/Record"}
        default: {$ref: "#/components/responses/Refusal"}
  /orders/promise:
    post:
      summary: The earliest date for an order, and whether its own is possible (planner)
      description: It changes nothing.
      parameters:
        - $ref: "#/components/parameters/zone"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Inquiry"}
      responses:
        "200":
          description: The answer
          content:
            application/json:
              schema:
                type: object
                required: [more_glass_m2, waste_percent, why, text]
                properties:
                  id: {type: string}
                  earliest: {type: string, format: date-time, description: "The soonest due date that makes no other order late, with some time to spare. None if no date is known."}
                  expected: {$ref: "#/components/schemas/Time"}
                  possible: {type: boolean, description: "Of `due`, if it was given."}
                  makes_late: {type: array, description: "The first orders that would be late, or nearly so, if `due` were met.", items: {type: string}}
                  more_glass_m2: {type: number}
                  waste_percent: {type: number, description: Of that.}
                  cost: {type: number, description: "Of that, if the glass has a price."}
                  needs_proposal: {type: boolean, description: "No active blank holds it, so the date counts on a proposal being approved."}
                  why: {type: string, description: What stands in the way of a sooner date.}
                  text: {type: array, description: All of this in sentences., items: {type: string}}
        default: {$ref: "#/components/responses/Refusal"}
  /orders/priority:
    post:
      summary: Change an open order's priority (planner)
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [id, priority]
              properties:
                id: {type: string}
                priority: {type: integer}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Refusal"}
  /report:
    get:
      summary: The ribbon, the output, the waste and the orders on time of a period, and of the one before
      parameters:
        - {name: period, in: query, description: Last week unless given., schema: {type: string, enum: [today, yesterday, this-week, last-week, this-month, last-month]}}
        - {name: from, in: query, description: "The first day, in place of period.", schema: {type: string, format: date}}
        - {name: to, in: query, description: The last day; today unless given., schema: {type: string, format: date}}
        - $ref: "#/components/parameters/format"
      responses:
        "200":
          description: The report
          content:
            application/json: {schema: {$ref: "#/components/schemas/Report"}}
            text/csv: {schema: {type: string}}
        default: {$ref: "#/components/responses/Refusal"}
  /orders/rush:
    post:
      summary: What it would cost to put an order ahead of the others (planner)
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [id]
              properties:
                id: {type: string}
                confirm: {type: boolean, description: Do it.}
                undo: {type: boolean, description: Put it back in its place.}
      responses:
        "200":
          description: The cost
          content:
            application/json:
              schema:
                type: object
                required: [id, rushed, more_glass_m2, makes_late]
                properties:
                  id: {type: string}
                  rushed: {type: boolean}
                  expected: {$ref: "#/components/schemas/Time"}
                  expected_if_rushed: {$ref: "#/components/schemas/Time"}
                  more_glass_m2: {type: number}
                  makes_late: {type: array, items: {type: string}}
        default: {$ref: "#/components/responses/Refusal"}
  /orders/park:
    post:
      summary: Set an order aside, so that nothing is cut for it and its places are free (planner)
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [id]
              properties:
                id: {type: string}
                undo: {type: boolean, description: Plan it again.}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Refusal"}
  /orders/end-wait:
    post:
      summary: Keep an order from waiting for partners (planner)
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id: {type: string, description: "Without it, every order that waits now."}
                undo: {type: boolean, description: Let it wait again.}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Refusal"}
  /outages:
    get:
      summary: The tables' outages that have not ended
      responses:
        "200":
          description: The soonest first
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Outage"}}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      summary: Say when a table is down, in place of any outage of its that this overlaps (planner)
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Outage"}
      responses:
        "200":
          description: The outage
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Outage"}
        default: {$ref: "#/components/responses/Refusal"}
  /outages/end:
    post:
      summary: Call off the outage that a table is in now, or at from (planner)
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Outage"}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Refusal"}
  /campaign:
    post:
      summary: Say until when a glass is on the ribbon, and when it returns (planner)
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              description: A time that is left out is forgotten. One without a zone is the plant's.
              properties:
                glass: {type: string}
                until: {type: string, example: "2027-04-03T14:00"}
                returns: {type: string, example: "2027-04-20"}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Refusal"}
  /campaigns:
    get:
      summary: The campaigns that have not ended
      responses:
        "200": {$ref: "#/components/responses/Campaigns"}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      summary: Replace the plan of campaigns (planner)
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Campaigns"}
      responses:
        "200": {$ref: "#/components/responses/Campaigns"}
        default: {$ref: "#/components/responses/Refusal"}
  /campaigns/import:
    post:
      summary: Replace it from a file with the columns glass, from and until (planner)
      parameters:
        - {name: name, in: query, description: "The file's name, for messages.", schema: {type: string}}
        - {name: encoding, in: query, schema: {type: string}}
        - {name: dates, in: query, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/octet-stream: {schema: {type: string, format: binary}}
      responses:
        "200": {$ref: "#/components/responses/Campaigns"}
        default: {$ref: "#/components/responses/Refusal"}
  /demand:
    get:
      summary: The orders that are expected of each glass, and its stock
      parameters:
        - $ref: "#/components/parameters/glass"
      responses:
        "200": {$ref: "#/components/responses/Demands"}
        default: {$ref: "#/components/responses/Refusal"}
  /demand/import:
    post:
      summary: Learn from the past orders of a file, all or none (planner)
      description: It needs a column `arrives`. None of them is made. The query takes the options of orders/import, but for preview.
      parameters:
        - {name: name, in: query, description: "The file's name, for messages.", schema: {type: string}}
        - {name: glass, in: query, description: The glass of rows that name none., schema: {type: string}}
      requestBody:
        required: true
        content:
          application/octet-stream: {schema: {type: string, format: binary}}
      responses:
        "200":
          description: What was read
          content:
            application/json:
              schema:
                type: object
                required: [read, past_orders, demand]
                properties:
                  read: {type: string}
                  past_orders: {type: integer, description: "Those that are learned from: not the uncut ones."}
                  notes: {type: array, items: {type: string}}
                  columns: {type: array, items: {$ref: "#/components/schemas/Column"}}
                  demand: {type: array, items: {$ref: "#/components/schemas/Demand"}}
        default: {$ref: "#/components/responses/Refusal"}
  /demand/scale:
    post:
      summary: Expect so much of a glass's past demand (planner)
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [percent]
              properties:
                glass: {type: string}
                percent: {type: number, minimum: 0, maximum: 1000}
      responses:
        "200": {$ref: "#/components/responses/Demands"}
        default: {$ref: "#/components/responses/Refusal"}
  /plan:
    get:
      summary: All that is left to cut of one glass
      parameters:
        - $ref: "#/components/parameters/glass"
      responses:
        "200": {description: The plan, content: {application/json: {schema: {$ref: "#/components/schemas/Plan"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /curve:
    get:
      summary: Waste against the number of blank sizes
      parameters:
        - $ref: "#/components/parameters/glass"
      responses:
        "200": {description: The curve, content: {application/json: {schema: {$ref: "#/components/schemas/Curve"}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /proposals/{id}/approve:
    post:
      summary: Adopt a proposal, unless it has been replaced (planner)
      parameters:
        - $ref: "#/components/parameters/proposal"
      responses:
        "200": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Refusal"}
  /proposals/{id}/reject:
    post:
      summary: Reject a proposal (planner)
      parameters:
        - $ref: "#/components/parameters/proposal"
      responses:
        "200": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Refusal"}
  /sizes/pin:
    post:
      summary: Keep a size in every proposal, or no longer (planner)
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf:
                - $ref: "#/components/schemas/SentSize"
                - type: object
                  properties:
                    glass: {type: string}
                    pinned: {type: boolean, default: false, description: False takes the pin away.}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Refusal"}
  /sizes/try:
    post:
      summary: Ask for a proposal with another number of sizes (planner)
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [blanks]
              properties:
                glass: {type: string}
                blanks: {type: integer, minimum: 1}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Refusal"}
  /sizes/rollback:
    post:
      summary: Go back to the previous sizes (planner)
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [to]
              properties:
                glass: {type: string}
                to: {type: array, description: The previous sizes from the status., items: {$ref: "#/components/schemas/SentSize"}}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Refusal"}
  /racks:
    get:
      summary: The blanks and remnants in stock
      parameters:
        - $ref: "#/components/parameters/glass"
      responses:
        "200": {description: A row for each size, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Rack"}}}}}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      summary: Set the count of a size (planner)
      parameters:
        - $ref: "#/components/parameters/careful"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf:
                - $ref: "#/components/schemas/SentSize"
                - type: object
                  required: [count, reason]
                  properties:
                    glass: {type: string}
                    count: {type: integer, minimum: 0}
                    reason: {type: string}
                    miscount: {type: boolean, description: What is missing is no waste.}
                    careful: {type: boolean, description: Answer 409 if only the size with its sides swapped is known.}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Refusal"}
  /racks/scrap:
    post:
      summary: Scrap a size, or all remnants of some age (planner)
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              description: Either width and length, with any number to keep, or days.
              required: [reason]
              properties:
                glass: {type: string}
                width: {$ref: "#/components/schemas/SentLength"}
                length: {$ref: "#/components/schemas/SentLength"}
                keep: {type: integer, minimum: 0}
                days: {type: integer, minimum: 0}
                reason: {type: string}
      responses:
        "200":
          description: How many were scrapped
          content:
            application/json: {schema: {type: object, required: [scrapped], properties: {scrapped: {type: integer}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /tables/{table}:
    parameters:
      - {name: table, in: path, required: true, schema: {type: string}}
    get:
      summary: A cutting table, and what it may take next
      responses:
        "200": {$ref: "#/components/responses/Table"}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      summary: Act at a table (cutter)
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Action"}}
      responses:
        "200": {$ref: "#/components/responses/Table"}
        default: {$ref: "#/components/responses/Refusal"}
  /notes:
    post:
      summary: Add a note to a shift's handover (cutter)
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [text]
              properties:
                text: {type: string}
                shift: {type: integer, description: "As in the handover page's address; by default this one."}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Refusal"}
  /alarms/{code}/clear:
    post:
      summary: Acknowledge a latched alarm (planner)
      parameters:
        - {name: code, in: path, required: true, schema: {type: string}}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Refusal"}
  /history/{kind}:
    get:
      summary: Records of one kind, newest first
      parameters:
        - {name: kind, in: path, required: true, schema: {type: string, enum: [events, plans, recipes, shifts, handovers, ledger]}}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/format"
      responses:
        "200":
          description: Text under named columns
          content:
            application/json:
              schema:
                type: object
                required: [columns, rows]
                properties:
                  columns: {type: array, items: {type: string}}
                  rows: {type: array, items: {type: array, items: {type: string}}}
            text/csv: {schema: {type: string}}
        default: {$ref: "#/components/responses/Refusal"}
  /version:
    get:
      summary: A text that differs whenever the line has changed
      responses:
        "200":
          description: The version
          content:
            application/json: {schema: {type: object, required: [version], properties: {version: {type: string}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /changes:
    get:
      summary: Server-sent events
      responses:
        "200":
          description: "`changed` when the line has, and `same` every two seconds otherwise"
          content:
            text/event-stream: {schema: {type: string}}
        default: {$ref: "#/components/responses/Refusal"}
  /login:
    post:
      summary: Get a cookie, which serves in place of Basic authentication
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [name, password]
              properties:
                name: {type: string}
                password: {type: string, format: password}
      responses:
        "200":
          description: Who has logged in
          content:
            application/json:
              schema:
                type: object
                required: [name, role]
                properties:
                  name: {type: string}
                  role: {type: string, enum: [cutter, planner]}
        default: {$ref: "#/components/responses/Refusal"}
  /logout:
    post:
      summary: Drop the cookie
      responses:
        "200": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Refusal"}
  /openapi.yaml:
    get:
      summary: This description
      responses:
        "200": {description: OpenAPI, content: {application/yaml: {schema: {type: object}}}}
        default: {$ref: "#/components/responses/Refusal"}
components:
  securitySchemes:
    basic: {type: http, scheme: basic, description: "Needed for changes, where the panel has users."}
  parameters:
    glass: {name: glass, in: query, description: May be left out where the line has one type., schema: {type: string}}
    zone: {name: zone, in: query, description: "A person has typed the body: times are the plant's, and 1000,5 and 25.12.2026 are read.", schema: {type: string, enum: [plant]}}
    careful: {name: careful, in: query, description: "Refuse, with 428, what may be a slip.", schema: {type: boolean}}
    format: {name: format, in: query, schema: {type: string, enum: [csv]}}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 100000, default: 100}}
    proposal: {name: id, in: path, required: true, schema: {type: integer}}
  responses:
    Done: {description: Done, content: {application/json: {schema: {type: object, properties: {}}}}}
    Campaigns: {description: The plan, content: {application/json: {schema: {$ref: "#/components/schemas/Campaigns"}}}}
    Demands: {description: Of each glass, content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Demand"}}}}}
    Entry: {description: What became of each order, content: {application/json: {schema: {$ref: "#/components/schemas/Entry"}}}}
    Record: {description: The order, content: {application/json: {schema: {$ref: "#/components/schemas/Record"}}}}
    Table: {description: The table, content: {application/json: {schema: {$ref: "#/components/schemas/Table"}}}}
    Refusal:
      description: >
        400 wrong input, 401 or 403 not allowed, 404 unknown, 409 out of date, 413 too large, 428 doubted,
        429 too many wrong passwords, 503 nothing can be stored.
      content:
        application/json:
          schema:
            type: object
            required: [error]
            properties:
              error: {type: string}
              columns: {type: array, description: Of a file that is refused., items: {$ref: "#/components/schemas/Column"}}
              layout: {type: string}
              cells: {type: array, items: {$ref: "#/components/schemas/Grid"}}
  schemas:
    Time: {type: string, format: date-time}
    Units: {type: string, enum: [mm, cm, m, in]}
    Proof: {type: string, enum: [optimal, feasible], description: "`optimal` only with a proof."}
    Size:
      type: object
      required: [width, length]
      properties:
        width: {type: number}
        length: {type: number}
    SentLength:
      oneOf:
        - {type: number}
        - {type: string, description: It may have its own unit., example: 1.5 m}
    SentSize:
      type: object
      required: [width, length]
      properties:
        width: {$ref: "#/components/schemas/SentLength"}
        length: {$ref: "#/components/schemas/SentLength"}
    Outage:
      type: object
      required: [table]
      description: A time without a zone is the plant's.
      properties:
        table: {type: string}
        from: {type: string, description: Now unless given., example: "2027-04-03T14:00"}
        until: {type: string, description: No end unless given., example: "2027-04-05T06:00"}
    Campaigns:
      type: object
      required: [campaigns]
      properties:
        campaigns:
          type: array
          items:
            type: object
            description: A time without a zone is the plant's. One that POST campaign has set lacks one of its times.
            properties:
              glass: {type: string}
              from: {type: string, example: "2027-04-03T14:00"}
              until: {type: string, example: "2027-04-09T06:00"}
              stage: {type: string, enum: [begun, left], description: "By the PLC's word. `left` is before its time. It is ignored when sent."}
    Demand:
      type: object
      required: [glass, past_orders, known, m2_a_week, trend_percent, scale_percent, usual_sizes]
      properties:
        glass: {type: string}
        past_orders: {type: integer}
        from: {$ref: "#/components/schemas/Time"}
        until: {$ref: "#/components/schemas/Time"}
        known: {type: boolean, description: There is enough history to expect anything.}
        m2_a_week: {type: number, description: "Of panes, with the trend and the scale."}
        trend_percent: {type: number, description: "100, unless the latest orders clearly differ from the history."}
        scale_percent: {type: number, description: As a planner has said.}
        usual_sizes:
          type: array
          items:
            allOf:
              - $ref: "#/components/schemas/Size"
              - type: object
                required: [orders, percent]
                properties:
                  orders: {type: integer}
                  percent: {type: number, description: Of the area.}
        stock: {$ref: "#/components/schemas/Stock"}
    Stock:
      type: object
      description: Only of a glass with make_to_stock.
      required: [spare_m2, target_m2, sizes]
      properties:
        made_to_order: {type: string, description: Why no stock is made now.}
        spare_m2: {type: number, description: "Of blanks, beyond those of the orders that cannot wait for its return."}
        target_m2: {type: number, description: For the end of its present or next campaign.}
        cover_days: {type: number, description: That new orders are expected to take to use the spare blanks up.}
        returns: {$ref: "#/components/schemas/Time"}
        sizes:
          type: array
          items:
            allOf:
              - $ref: "#/components/schemas/Size"
              - type: object
                required: [spare, target]
                properties:
                  spare: {type: integer, description: Blanks that no open order takes.}
                  target: {type: integer}
                  old: {type: boolean, description: "It is no longer stocked, and is being used up."}
    Report:
      type: object
      required: [period, before, lines, late]
      properties:
        period: {$ref: "#/components/schemas/Days"}
        before: {$ref: "#/components/schemas/Days"}
        currency: {type: string}
        unpriced: {type: array, description: The glasses that the costs leave out., items: {type: string}}
        lines:
          type: array
          items:
            type: object
            required: [section, name, unit, period, before]
            properties:
              section: {type: string, enum: [waste, waste by cause, waste by glass, waste by table, ribbon, output, orders]}
              name: {type: string}
              unit: {type: string, enum: [m2, count]}
              period: {$ref: "#/components/schemas/Figure"}
              before: {$ref: "#/components/schemas/Figure"}
        late:
          type: array
          description: The first 50 orders that were finished late.
          items:
            type: object
            required: [id, due, finished]
            properties:
              id: {type: string}
              customer: {type: string}
              due: {type: string, description: "A date, or a time."}
              finished: {$ref: "#/components/schemas/Time"}
    Days:
      type: object
      required: [from, to, shifts]
      properties:
        from: {type: string, format: date}
        to: {type: string, format: date}
        shifts: {type: integer, description: That began on those days.}
    Figure:
      type: object
      required: [amount]
      properties:
        amount: {type: number}
        percent: {type: number}
        cost: {type: number}
    NewOrder:
      allOf:
        - $ref: "#/components/schemas/Inquiry"
        - {type: object, required: [id]}
    Inquiry:
      type: object
      required: [quantity]
      properties:
        id: {type: string}
        quantity: {type: integer, minimum: 0, description: "The total. 0 cancels, and needs no size."}
        width: {$ref: "#/components/schemas/SentLength"}
        length: {$ref: "#/components/schemas/SentLength"}
        units: {$ref: "#/components/schemas/Units"}
        glass: {type: string}
        rotate: {type: boolean}
        due: {type: string, example: "2027-04-03"}
        customer: {type: string}
        probability: {type: number, minimum: 0, maximum: 1}
        priority: {description: "A whole number. Where not all can be on time, higher ones are first. Anything else is ignored, with a note."}
        uncut: {description: "True for sheets that are sold as they leave the line. What is neither true nor false is ignored, with a note."}
    Order:
      allOf:
        - $ref: "#/components/schemas/Size"
        - type: object
          required: [id, revision, glass, units, quantity, rotate, probability, cut]
          properties:
            id: {type: string}
            revision: {type: integer}
            glass: {type: string}
            units: {$ref: "#/components/schemas/Units"}
            quantity: {type: integer}
            rotate: {type: boolean}
            due: {type: string, description: "A date, or a time."}
            due_local: {type: string, description: The same in the plant's zone.}
            customer: {type: string}
            probability: {type: number}
            priority: {type: integer}
            uncut: {type: boolean}
            cut: {type: integer}
            expected: {$ref: "#/components/schemas/Time"}
            late: {type: boolean}
            at_risk: {type: boolean}
            rushed: {type: boolean}
            cause: {type: string, enum: [tables, line, size, partner, parked], description: What its finish depends on.}
            why: {type: string}
    ClosedOrder:
      allOf:
        - $ref: "#/components/schemas/Order"
        - type: object
          required: [state, closed]
          properties:
            state: {type: string, enum: [finished, cancelled]}
            closed: {$ref: "#/components/schemas/Time"}
    Record:
      allOf:
        - $ref: "#/components/schemas/Order"
        - type: object
          required: [state, useless, earlier, history]
          properties:
            state: {type: string, enum: [open, finished, cancelled]}
            useless: {type: integer, description: Unbroken panes that it no longer wants.}
            earlier: {type: integer, description: Unbroken panes from before the oldest entry that is kept.}
            history: {type: array, description: Oldest first., items: {$ref: "#/components/schemas/Happening"}}
    Happening:
      type: object
      required: [at, kind, who, panes, text]
      properties:
        at: {$ref: "#/components/schemas/Time"}
        kind: {type: string}
        who: {type: string}
        table: {type: string}
        pattern: {type: string}
        blank: {$ref: "#/components/schemas/Size"}
        sheets: {type: integer}
        panes: {type: integer, description: The change of the order's good panes.}
        text: {type: string}
    Entry:
      type: object
      required: [results, orders]
      properties:
        results:
          type: array
          items:
            type: object
            required: [result]
            properties:
              id: {type: string}
              revision: {type: integer}
              result: {type: string, enum: [accepted, duplicate, rejected]}
              reason: {type: string}
        orders: {type: array, description: As they stand afterwards., items: {$ref: "#/components/schemas/Order"}}
        read: {type: string, description: What was understood of a file.}
        notes: {type: array, items: {type: string}}
        columns: {type: array, items: {$ref: "#/components/schemas/Column"}}
        layout: {type: string, description: By which the file was read.}
        cells: {type: array, items: {$ref: "#/components/schemas/Grid"}}
    Grid:
      type: object
      description: The first 150 and the last 50 rows of a worksheet.
      required: [sheet, read, rows]
      properties:
        sheet: {type: string}
        read: {type: boolean, description: The first table that was read is in it.}
        rows:
          type: array
          items:
            type: object
            required: [number, cells]
            properties:
              number: {type: integer}
              cells: {type: array, items: {type: string}}
              order: {type: boolean, description: It was read as one.}
    Column:
      type: object
      required: [number, header]
      properties:
        number: {type: integer}
        header: {type: string}
        field: {type: string}
    Link:
      type: object
      required: [link]
      properties:
        link: {type: string, enum: [connecting, up, down]}
        fault: {type: string}
    Status:
      type: object
      required: [state, line, plc, broker, alarms, units, glass, floor]
      properties:
        stills:
          type: array
          description: What is not at work. One without a table is the line.
          items: {type: object, required: [why], properties: {table: {type: string}, why: {type: string}}}
        state: {type: string}
        line: {type: string}
        plc:
          allOf:
            - $ref: "#/components/schemas/Link"
            - type: object
              required: [cutting]
              properties:
                state: {type: string}
                glass: {type: string}
                cutting: {type: integer, description: The sequence number of the recipe in force.}
        broker: {$ref: "#/components/schemas/Link"}
        alarms:
          type: array
          description: The weightiest first.
          items:
            type: object
            required: [code, text, latched, weight, since]
            properties:
              code: {type: string}
              text: {type: string}
              latched: {type: boolean, description: It stays until it is acknowledged.}
              glass: {type: string, description: If it is of one.}
              weight: {type: string, enum: [urgent, warning, info]}
              since: {$ref: "#/components/schemas/Time"}
        units: {$ref: "#/components/schemas/Units"}
        glass: {type: array, items: {$ref: "#/components/schemas/Glass"}}
        floor:
          type: object
          description: A zero is no limit, or not yet known.
          required: [racked_m2, rack_capacity_m2, table_pace, idle_tables]
          properties:
            racked_m2: {type: number}
            rack_capacity_m2: {type: number}
            table_pace: {type: number, description: Square metres an hour.}
            idle_tables: {type: array, description: Those that are given no work., items: {type: string}}
            outages: {type: array, items: {$ref: "#/components/schemas/Outage"}}
            orders_waiting: {type: integer, description: For partners.}
    Glass:
      type: object
      required: [name, orders, panes_left, status, waste_m2, waste_percent, blanks, previous, unplaced, proposal, speed, campaign, finishes]
      properties:
        name: {type: string}
        orders: {type: integer}
        panes_left: {type: integer}
        status: {$ref: "#/components/schemas/Proof"}
        waste_m2: {type: number}
        waste_percent: {type: number}
        blanks:
          type: array
          items:
            allOf:
              - $ref: "#/components/schemas/Size"
              - type: object
                required: [made, to_make, on_racks, pinned]
                properties:
                  made: {type: integer, description: In its present run.}
                  to_make: {type: integer}
                  on_racks: {type: integer}
                  pinned: {type: boolean}
        previous: {type: array, items: {$ref: "#/components/schemas/Size"}}
        unplaced: {type: array, items: {$ref: "#/components/schemas/Unplaced"}}
        proposal:
          type: object
          nullable: true
          required: [id, blanks, status, waste_m2, waste_percent, waste_bound_m2, saving_m2, needed, why]
          properties:
            id: {type: integer}
            blanks: {type: array, items: {$ref: "#/components/schemas/Size"}}
            status: {$ref: "#/components/schemas/Proof"}
            waste_m2: {type: number}
            waste_percent: {type: number}
            waste_bound_m2: {type: number}
            saving_m2: {type: number}
            needed: {type: boolean, description: It holds orders which the active sizes do not.}
            stock_m2: {type: number, description: "That its new sizes lack, if it is for a stock."}
            why: {type: string}
        speed: {type: number, description: Metres a minute.}
        stock: {$ref: "#/components/schemas/Stock"}
        campaign:
          type: object
          properties:
            until: {$ref: "#/components/schemas/Time"}
            returns: {$ref: "#/components/schemas/Time"}
        finishes:
          type: array
          items:
            type: object
            required: [id]
            properties:
              id: {type: string}
              expected: {$ref: "#/components/schemas/Time"}
              late: {type: boolean}
    Unplaced:
      type: object
      required: [order, quantity, reason]
      properties:
        order: {type: string}
        quantity: {type: integer}
        reason: {type: string}
    Warning:
      type: object
      required: [code, text]
      properties:
        code: {type: string}
        text: {type: string}
    Plan:
      type: object
      description: Areas are in the square of the units.
      required: [units, status, complete, blank_area, pane_area, waste_area, waste_percent, waste_bound, most_open, blanks, patterns, unplaced]
      properties:
        units: {$ref: "#/components/schemas/Units"}
        status: {$ref: "#/components/schemas/Proof"}
        complete: {type: boolean}
        blank_area: {type: number}
        pane_area: {type: number}
        waste_area: {type: number}
        waste_percent: {type: number}
        waste_bound: {type: number}
        most_open: {type: integer}
        ribbon:
          type: object
          required: [area, waste_area, waste_percent]
          properties:
            area: {type: number}
            waste_area: {type: number}
            waste_percent: {type: number}
        warnings: {type: array, items: {$ref: "#/components/schemas/Warning"}}
        blanks:
          type: array
          items:
            allOf:
              - $ref: "#/components/schemas/Size"
              - type: object
                required: [count]
                properties:
                  count: {type: integer}
                  lanes: {type: integer}
        patterns: {type: array, items: {$ref: "#/components/schemas/Pattern"}}
        unplaced: {type: array, items: {$ref: "#/components/schemas/Unplaced"}}
    Pattern:
      allOf:
        - $ref: "#/components/schemas/Size"
        - type: object
          required: [count, panes, cuts]
          properties:
            count: {type: integer}
            panes:
              type: array
              items:
                allOf:
                  - $ref: "#/components/schemas/Size"
                  - type: object
                    required: [order, x, "y"]
                    properties:
                      order: {type: string}
                      x: {type: number}
                      "y": {type: number}
            cuts:
              type: array
              items:
                type: object
                required: [stage, x1, y1, x2, y2, distance]
                properties:
                  stage: {type: integer}
                  x1: {type: number}
                  y1: {type: number}
                  x2: {type: number}
                  y2: {type: number}
                  distance: {type: number, description: From the edge of the piece in hand.}
            defects:
              type: array
              description: The flaws that the cutter has marked on this sheet.
              items:
                allOf:
                  - $ref: "#/components/schemas/Size"
                  - type: object
                    required: [x, "y"]
                    properties:
                      x: {type: number}
                      "y": {type: number}
    Curve:
      type: object
      required: [units, curve]
      properties:
        units: {$ref: "#/components/schemas/Units"}
        curve:
          type: array
          items:
            type: object
            required: ["n", status, waste_area, waste_percent, waste_bound, unplaced_orders, blanks]
            properties:
              "n": {type: integer}
              status: {$ref: "#/components/schemas/Proof"}
              waste_area: {type: number}
              waste_percent: {type: number}
              waste_bound: {type: number}
              unplaced_orders: {type: integer}
              blanks: {type: array, items: {$ref: "#/components/schemas/Size"}}
    Rack:
      allOf:
        - $ref: "#/components/schemas/Size"
        - type: object
          required: [glass, count, remnants]
          properties:
            glass: {type: string}
            count: {type: integer}
            packs: {type: number, description: "That the blanks make, where the glass has packs."}
            remnants: {type: integer, description: How many of them.}
            oldest: {type: string, format: date}
    Queued:
      allOf:
        - $ref: "#/components/schemas/Pattern"
        - type: object
          required: [id, glass, ready]
          properties:
            id: {type: string}
            glass: {type: string}
            ready: {type: integer, description: Sheets that can be started now.}
            next: {type: integer, description: Those of them that the schedule has a table take in one go.}
    Table:
      type: object
      required: [name, version, units, batch, done, cut, queue, open_orders, places]
      properties:
        name: {type: string}
        version: {type: integer}
        units: {$ref: "#/components/schemas/Units"}
        batch:
          description: The last one started. It is finished if done equals its count.
          nullable: true
          allOf:
            - $ref: "#/components/schemas/Queued"
        done: {type: integer}
        cut: {type: integer, description: "The cut that the display shows, from 1."}
        queue: {type: array, description: Best first., items: {$ref: "#/components/schemas/Queued"}}
        open_orders: {type: array, items: {type: string}}
        places:
          type: array
          items:
            type: object
            required: [number, order, closed]
            properties:
              number: {type: integer}
              order: {type: string}
              closed: {type: boolean, description: The place can be cleared.}
              parked: {type: boolean, description: "Its order is parked, and its panes are to be moved."}
        away: {type: boolean, description: It is given no work.}
        pause: {type: string, description: Why it is not expected to cut now.}
    Action:
      type: object
      required: [version, action]
      properties:
        version: {type: integer, description: The table's version as the cutter saw it.}
        action: {type: string, enum: [start, done, pane-broken, blank-broken, flaw, put-back, undo, show-cut, cleared, away, back]}
        pattern: {type: string, description: For start.}
        sheets: {type: integer, description: For start and done.}
        pane: {type: integer, description: "For pane-broken, from 1."}
        finished: {type: boolean, description: "For pane-broken: it is not on the sheet in hand."}
        reason: {type: string, description: For pane-broken and blank-broken.}
        in_hand: {type: string, enum: [keep, scrap], description: "For put-back, if the sheet in hand has been cut into."}
        cut: {type: integer, description: "For show-cut, from 1."}
        place: {type: integer, description: For cleared.}
        x: {type: number, description: "For flaw: its middle, from the blank's left edge."}
        "y": {type: number, description: "For flaw: from the top edge."}
        size: {type: number, description: "For flaw: the side of the square to keep clear; 100 mm unless given."}

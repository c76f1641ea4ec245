# The service gives this as JSON at /openapi.json, and tests/judges/openapi.py checks it against the service.
# It is OpenAPI 3.0, and its bodies are plain maps, because every generator of clients handles those alike.
openapi: 3.0.3
info:
  title: stillplot
  version: 0.2.0
  description: Draws static charts and reports from specs or Plotly figures. No request can name a file or a URL.
  license: { name: MIT }
servers:
  - url: http://127.0.0.1:8080
security:
  - token: []
  - {}
tags:
  - { name: stillplot, description: Charts and reports. }

paths:
  /render:
    post:
      operationId: render
      tags: [stillplot]
      summary: Draw a chart
      parameters:
        - name: format
          in: query
          description: "`plotly.json` is the figure as it was drawn, and `csv` the plotted numbers."
          schema: { type: string, enum: [png, svg, pdf, jpg, webp, plotly.json, csv], default: png }
        - name: size
          in: query
          description: The canvas, as `700x500` in pixels, or `120x80mm`, `6x4in`, `432x288pt`.
          schema: { type: string, example: 120x80mm }
        - name: scale
          in: query
          description: Image pixels for each pixel of the canvas, in PNG, JPEG and WebP.
          schema: { type: number, format: double, minimum: 0, exclusiveMinimum: true, example: 2 }
        - name: dpi
          in: query
          description: The resolution to record in PNG and JPEG. Without a scale it sets that too; 96 is scale 1.
          schema: { type: number, format: double, minimum: 0, exclusiveMinimum: true, example: 144 }
        - name: preset
          in: query
          description: "`email` is opaque, 600 px wide at 2x, with text that reads on a phone, in the smallest file."
          schema: { type: string, enum: [email] }
        - name: transparent
          in: query
          description: Leaves out the background.
          schema: { type: boolean }
        - name: svg_text
          in: query
          description: Text in SVG as outlines, which look the same everywhere, or live.
          schema: { type: string, enum: [outline, live] }
        - name: png_compression
          in: query
          description: Whether PNG is written fast, or as small as can be.
          schema: { type: string, enum: [fast, smallest] }
        - name: fit
          in: query
          description: Rewrites a Plotly figure until its text is legible, as every spec's chart is.
          schema: { type: boolean }
        - $ref: "#/components/parameters/plotly"
        - $ref: "#/components/parameters/pdf_standard"
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/theme"
        - $ref: "#/components/parameters/locale"
      requestBody:
        required: true
        description: >-
          A spec, which has a `strategy`, or a Plotly figure, which has `data` and `layout`. In a spec, `data` is a served
          table's name or a list of rows. `stillplot schema` writes the JSON Schema of its keys. The same body may be sent
          as TOML, YAML or form data.
        content:
          application/json:
            schema: { type: object, additionalProperties: true }
            examples:
              spec:
                value:
                  strategy: bar
                  data: [{ region: North, revenue: 120.5 }, { region: South, revenue: 98.3 }]
                  category_variables: [region]
                  aggregation: "sum:revenue"
              figure:
                value:
                  data: [{ type: bar, x: [North, South], "y": [120.5, 98.3] }]
                  layout: { title: { text: Revenue } }
      responses:
        "200":
          description: The file.
          headers:
            Stillplot-Size:
              description: The canvas in pixels before any scale, such as `700x500`.
              required: true
              schema: { type: string, pattern: "^[0-9.]+x[0-9.]+$" }
            Stillplot-Alt:
              description: The alt text, as a JSON string in ASCII.
              required: true
              schema: { type: string, maxLength: 1500 }
            Stillplot-Warning-Count: { $ref: "#/components/headers/Stillplot-Warning-Count" }
            Stillplot-Warnings: { $ref: "#/components/headers/Stillplot-Warnings" }
          content:
            image/png: &file { schema: { type: string, format: binary } }
            image/svg+xml: *file
            application/pdf: *file
            image/jpeg: *file
            image/webp: *file
            application/json: *file
            text/csv: *file
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "408": { $ref: "#/components/responses/Timeout" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "415": { $ref: "#/components/responses/UnsupportedBody" }
        "422": { $ref: "#/components/responses/NotDrawable" }
        "503": { $ref: "#/components/responses/Busy" }
        default: { $ref: "#/components/responses/Failure" }

  /report:
    post:
      operationId: report
      tags: [stillplot]
      summary: Make a report
      parameters:
        - name: format
          in: query
          description: A PDF, a web page or a mail.
          schema: { type: string, enum: [pdf, html, eml], default: pdf }
        - $ref: "#/components/parameters/plotly"
        - $ref: "#/components/parameters/pdf_standard"
        - $ref: "#/components/parameters/strict"
        - $ref: "#/components/parameters/theme"
        - $ref: "#/components/parameters/locale"
      requestBody:
        required: true
        description: >-
          A report file, which has `blocks`. Its `data` is a served table's name or a list of rows, its charts are written
          in place, and its images are `data:` URIs. `stillplot schema` writes the JSON Schema of its keys. The same body
          may be sent as TOML or YAML.
        content:
          application/json:
            schema: { type: object, additionalProperties: true }
            examples:
              report:
                value:
                  title: Weekly sales
                  data: [{ region: North, revenue: 120.5 }, { region: South, revenue: 98.3 }]
                  mail: { from: reports@example.com, to: ada@example.com }
                  blocks:
                    - text: Revenue **rose** in the north.
                    - { strategy: bar, category_variables: [region], aggregation: "sum:revenue" }
      responses:
        "200":
          description: The file.
          headers:
            Stillplot-Warning-Count: { $ref: "#/components/headers/Stillplot-Warning-Count" }
            Stillplot-Warnings: { $ref: "#/components/headers/Stillplot-Warnings" }
          content:
            application/pdf: *file
            text/html: *file
            message/rfc822: *file
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "408": { $ref: "#/components/responses/Timeout" }
        "413": { $ref: "#/components/responses/TooLarge" }
        "415": { $ref: "#/components/responses/UnsupportedBody" }
        "422": { $ref: "#/components/responses/NotDrawable" }
        "503": { $ref: "#/components/responses/Busy" }
        default: { $ref: "#/components/responses/Failure" }

  /healthz:
    get:
      operationId: health
      tags: [stillplot]
      summary: Ask whether the server is up
      security: []
      responses:
        "200":
          description: It is, even if its queue is full.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Health" }

components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: Needed only if the server was started with `--token`.

  parameters:
    plotly:
      name: plotly
      in: query
      description: The plotly.js that a Plotly figure is drawn as. The default is 4, or 3 for one from plotly.py 6 or older.
      schema: { type: integer, format: int32, enum: [3, 4] }
    pdf_standard:
      name: pdf_standard
      in: query
      description: Holds a PDF to PDF/A (`a-2b`), PDF/UA (`ua-1`) or both. One that can't meet it is an error.
      schema: { type: string, example: "a-2b,ua-1" }
    strict:
      name: strict
      in: query
      description: Makes any warning an error.
      schema: { type: boolean }
    theme:
      name: theme
      in: query
      description: "`light`, `dark`, `print` or another served theme. It wins over the body's."
      schema: { type: string, example: dark }
    locale:
      name: locale
      in: query
      description: The readers' language. It wins over the body's.
      schema: { type: string, example: pt-BR }

  headers:
    Stillplot-Warning-Count:
      description: The count of all warnings.
      required: true
      schema: { type: integer, format: int32, minimum: 0 }
    Stillplot-Warnings:
      description: As many of the first warnings as fit, as a JSON list of `Warning` in ASCII.
      required: true
      schema: { type: string, maxLength: 1500 }

  responses:
    Invalid:
      description: The body or an option is wrong.
      content: &problem
        application/json:
          schema: { $ref: "#/components/schemas/Problem" }
    Unauthorized: { description: The token is missing or wrong., content: *problem }
    Forbidden: { description: "The `Host` is not the server's, or another site's page sent the request.", content: *problem }
    Timeout: { description: The time ran out., content: *problem }
    TooLarge: { description: "The body, the chart or the image is past a limit.", content: *problem }
    UnsupportedBody: { description: "The body is compressed or multipart, or its charset is unknown.", content: *problem }
    NotDrawable: { description: "The data can't make this chart, or there is a warning under `strict`.", content: *problem }
    Busy:
      description: The queue is full.
      headers:
        Retry-After:
          description: The seconds to wait.
          required: true
          schema: { type: integer, format: int32 }
      content: *problem
    Failure: { description: Any other failure., content: *problem }

  schemas:
    Health:
      type: object
      required: [status]
      properties:
        status: { type: string, example: ok }
    Problem:
      type: object
      required: [error]
      properties:
        error: { $ref: "#/components/schemas/ProblemDetails" }
    # A `kind` is no enum, so that a later kind doesn't break a generated client.
    ProblemDetails:
      type: object
      required: [kind, message]
      properties:
        kind: { type: string, description: "`invalid`, `data`, `unsupported`, `limit`, `strict` or `io`." }
        message: { type: string, description: What is wrong. }
        line: { type: integer, format: int32, nullable: true, description: "The body's line at fault, from 1." }
        key: { type: string, nullable: true, description: "The path of the key at fault, or an option such as `?format`." }
        help: { type: string, nullable: true, description: What to do about it. }
    Warning:
      type: object
      description: Something that the file does not show as it was asked for.
      required: [kind, message]
      properties:
        kind: { type: string, description: "`unsupported`, `invalid`, `data`, `font` or `fit`." }
        message: { type: string, description: What happened. }
        key: { type: string, nullable: true, description: The path of the key or attribute that it is about. }

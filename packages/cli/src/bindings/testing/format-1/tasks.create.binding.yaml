# Written by x-scan. Edit it freely: the next scan keeps your changes and comments.

spec_version: '1.0'
bindings:
  - module_id: tasks.create
    target: POST /tasks
    description: Add a task # reworded
    input_schema:
      type: object
      properties:
        title:
          type: string
          maxLength: 9
        note:
          type: string
        query:
          description: Query parameters, if the route takes any.
          type: object
          properties: {}
          additionalProperties: true
    output_schema: {}
    metadata:
      http_method: POST
      url_path: /tasks
      x_scan:
        format: 1
        inputs:
          title: { in: body, source: override }
          note: { in: body, source: override }
          query: { in: query, name: null, source: path }
        extras: body
        open: [query]
        always_body: true
        scanned: T1PN5JZd14-MIlmzdPnciVOcj1FbsHHJx4uzoWsb82b7YmmS3Cw567psYyjUiArFvHOR6eXBXMzyGVgeZfLmAEBOYWcp6eXBl0gTWuU4tTcD-HxnpBACYmmSphegRBNvoq1Ctb6kOOqMRBNvbnAWC1TFp-0A5G06Il7nAa7bTl-ML7ZUn1vta4ayDaqb72L3YZZ-w1c1BrNew1c1vldCZLFHHWxNv9TQEg4rUF_xEZxjtb6k

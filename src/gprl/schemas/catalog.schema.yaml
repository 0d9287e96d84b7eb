properties:
  catalog:
    description: "`bundled`, `world`, `comcat`, the URL of an FDSN event service, a file, a folder, or a list of files."
    type: [string, array]
    minLength: 1
    minItems: 1
    items: {type: string, minLength: 1}
  catalog_options:
    description: What a catalog file leaves open.
    type: object
    additionalProperties: false
    properties:
      columns:
        description: Columns that are not recognised, by role. Each is a name, a position counted from 1, or `none` if the file has no such column.
        type: object
        additionalProperties: false
        properties:
          time: {type: [string, integer], description: "The origin time, or the time of day beside a date."}
          date: {type: [string, integer], description: The date.}
          year: {type: [string, integer], description: "The year, whole or decimal."}
          month: {type: [string, integer], description: The month's number.}
          day: {type: [string, integer], description: The day of the month.}
          hour: {type: [string, integer], description: The hour.}
          minute: {type: [string, integer], description: The minute.}
          second: {type: [string, integer], description: The second.}
          millisecond: {type: [string, integer], description: The millisecond.}
          longitude: {type: [string, integer], description: Degrees east.}
          longitude_minutes: {type: [string, integer], description: Minutes of arc beside whole degrees.}
          latitude: {type: [string, integer], description: Degrees north.}
          latitude_minutes: {type: [string, integer], description: Minutes of arc beside whole degrees.}
          depth: {type: [string, integer], description: "Depth, positive down."}
          mag: {type: [string, integer], description: The magnitude.}
          type: {type: [string, integer], description: "The event type, by which blasts are left out."}
          id: {type: [string, integer], description: "The event id, by which duplicates are left out."}
      depth_unit:
        description: The unit of depths, whatever the file says; null takes it from the file.
        enum: [km, m, null]
      fixed_depth_km:
        description: The depth given to every event that has none.
        type: [number, "null"]
        minimum: -10
        maximum: 800
      date_order:
        description: Whether a date such as 01/02/2020 has the day or the month first.
        enum: [dmy, mdy, null]
      time_zone:
        description: The zone of times that state none, such as Asia/Tokyo or UTC+09:00; null is UTC.
        type: [string, "null"]
      encoding:
        description: The code page of a text file, such as cp932; null detects Unicode.
        type: [string, "null"]
      skip_unreadable:
        description: Leave out unreadable rows and count them, rather than stop at the first.
        type: boolean
      earthquake_types:
        description: Event types to keep as earthquakes.
        type: array
        items: { type: [string, integer] }
      other_types:
        description: Event types to leave out.
        type: array
        items: { type: [string, integer] }
      placeholder_magnitudes:
        description: Values that stand for no magnitude. An empty list says that all are real.
        type: [array, "null"]
        items: { type: number }
      lulls_are_real:
        description: Count what looks like a hole in the catalog as quiet.
        type: boolean
  download:
    description: What `comcat` or a service's URL fetches.
    type: object
    additionalProperties: false
    properties:
      box:
        description: West, east, south and north, in degrees; it must hold every experiment's box.
        type: array
        items: {type: number}
        minItems: 4
        maxItems: 4
      start:
        description: The first month.
        type: [string, integer]
        format: month
      end:
        description: The last month, which is included.
        type: [string, integer]
        format: month
      min_magnitude:
        description: The smallest magnitude to fetch; null fetches all.
        type: [number, "null"]
      folder:
        description: Where finished time windows are kept.
        type: string
        minLength: 1
      retries:
        description: How often a failed request is repeated.
        type: integer
        minimum: 0
      pause_seconds:
        description: The least time between two requests.
        type: number
        minimum: 0
      timeout_seconds:
        description: How long the service may stay silent before a request counts as failed.
        type: number
        exclusiveMinimum: 0

//! `web/lib/link.d.ts` is generated from the methods' declarations. `UPDATE_TYPES=1` has this test write it.

use std::collections::{BTreeMap, BTreeSet};

use app::Opened;
use link::{Clock, Device, Options};
use machine::Schemas;
use serde_json::Value;

const HEADING: &str = "// The link's types, generated from their Rust declarations. To write this file again:\n\
                       // UPDATE_TYPES=1 cargo test -p lightpen-app page_types\n";

fn schemas() -> Schemas {
    let (options, mut schemas) = (Options::default(), Schemas::default());
    let blank = Device::ALL.into_iter().map(|device| Opened::blank(device, &options, Clock::Stepped));
    for opened in blank.chain(exhibits::all().map(|exhibit| Opened::exhibit(exhibit.name, &options, Clock::Stepped))) {
        opened.unwrap().session.describe(&mut schemas);
    }
    app::describe(&mut schemas);
    schemas
}

fn comment(schema: &Value, indent: &str) -> String {
    schema["description"].as_str().map_or(String::new(), |text| format!("{indent}/** {} */\n", text.replace('\n', " ")))
}

fn join(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    parts.into_iter().collect::<Vec<_>>().join(separator)
}

/// A JSON schema as a TypeScript type. Anything that it does not know fails the test.
fn typescript(schema: &Value, indent: &str) -> String {
    let each = |key: &str| Some(schema[key].as_array()?.iter().map(|part| typescript(part, indent)));
    if let Some(reference) = schema["$ref"].as_str() {
        return reference.rsplit('/').next().unwrap().to_owned();
    }
    if let Some(constant) = schema.get("const") {
        return constant.to_string();
    }
    if let Some(values) = schema["enum"].as_array() {
        return join(values.iter().map(Value::to_string), " | ");
    }
    if let Some(choices) = each("oneOf").or_else(|| each("anyOf")) {
        let choices = join(choices, " | ");
        return if schema["properties"].is_object() {
            format!("{} & ({choices})", object(schema, indent))
        } else {
            choices
        };
    }
    let of_kind = |kind: &Value| match kind.as_str().unwrap_or_else(|| panic!("a schema with no type: {schema}")) {
        "integer" => "number".to_owned(),
        "object" => object(schema, indent),
        "array" => match (each("prefixItems"), schema["minItems"].as_u64()) {
            (Some(items), _) => format!("[{}]", join(items, ", ")),
            (_, Some(count)) => format!("[{}]", join((0..count).map(|_| typescript(&schema["items"], indent)), ", ")),
            _ => format!("Array<{}>", typescript(&schema["items"], indent)),
        },
        plain => plain.to_owned(),
    };
    schema["type"].as_array().map_or_else(|| of_kind(&schema["type"]), |kinds| join(kinds.iter().map(of_kind), " | "))
}

fn object(schema: &Value, indent: &str) -> String {
    let Some(properties) = schema["properties"].as_object() else {
        let values = Some(&schema["additionalProperties"]).filter(|values| values.is_object());
        return values.map_or("{}".into(), |values| format!("Record<string, {}>", typescript(values, indent)));
    };
    let inner = format!("{indent}  ");
    let field = |(name, field): (&String, &Value)| {
        let required = schema["required"].as_array().is_some_and(|names| names.iter().any(|own| own == name));
        let (mark, kind) = (if required { "" } else { "?" }, typescript(field, &inner));
        // What may be left out is left out, and is not sent as null.
        let kind = kind.strip_suffix(" | null").filter(|_| !required).unwrap_or(&kind);
        format!("{}{inner}{name}{mark}: {kind};\n", comment(field, &inner))
    };
    format!("{{\n{}{indent}}}", join(properties.iter().map(field), ""))
}

fn generate(schemas: &Schemas) -> String {
    // Two systems may each have a method of one name.
    let mut methods: BTreeMap<&str, [BTreeSet<String>; 2]> = BTreeMap::new();
    for (signature, params, result) in schemas.methods() {
        for (types, schema) in methods.entry(signature.name).or_default().iter_mut().zip([params, result]) {
            types.insert(typescript(schema.as_value(), "    "));
        }
    }
    let method = |(name, types): (&str, [BTreeSet<String>; 2])| {
        let [params, result] = types.map(|types| join(types, " | "));
        format!("  {name}: {{\n    params: {params};\n    result: {result};\n  }};\n")
    };
    let definition =
        |(name, schema)| format!("\n{}export type {name} = {};\n", comment(schema, ""), typescript(schema, ""));
    let (methods, definitions) = (methods.into_iter().map(method), schemas.definitions().iter().map(definition));
    format!("{HEADING}\nexport interface Methods {{\n{}}}\n{}", join(methods, ""), join(definitions, ""))
}

#[test]
fn the_page_has_the_types_that_rust_declares() {
    let (path, generated) = (concat!(env!("CARGO_MANIFEST_DIR"), "/../../web/lib/link.d.ts"), generate(&schemas()));
    if std::env::var_os("UPDATE_TYPES").is_some() {
        std::fs::write(path, &generated).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap().lines().eq(generated.lines()), "link.d.ts is stale:\n{HEADING}");
}

#[test]
fn a_kiosk_takes_only_what_a_visitors_page_sends() {
    let schemas = schemas();
    let taken = schemas.methods().iter().filter(|(signature, ..)| signature.callers == machine::Callers::Anyone);
    let names = join(BTreeSet::from_iter(taken.map(|it| it.0.name.to_owned())), " ");
    let sigma = "sigma_panel sigma_paper sigma_type";
    let expected =
        format!("about choose_program draft_press draft_type draft_view give key overlay panel pen {sigma} watch");
    assert_eq!(names, expected);
}

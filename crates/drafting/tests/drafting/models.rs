//! Items within items ("Data Structure").

use drafting::Format;
use serde_json::{Value, json};

use crate::desk::Desk;
use crate::operator::{assert_has, line};

fn lines(count: u32) -> Vec<Value> {
    (0..count).map(|n| line([0.0, n.into()], [9.0, n.into()])).collect()
}

fn root(entities: &[Value], address: u64) -> u64 {
    let entity = entities.iter().find(|it| it["address"] == address).unwrap();
    entity["parent"].as_u64().map_or(address, |parent| root(entities, parent))
}

#[test]
fn a_groups_category_is_its_own_and_the_layer_of_members_that_have_none() {
    let mut desk = Desk::with(&lines(2));
    desk.pick(&[1]).enter("category HOLES").pick(&[1, 2]).enter("group category BRACKET");
    let categories: Vec<_> = desk.entities().iter().map(|it| it["category"].clone()).collect();
    assert_eq!(categories, [json!("HOLES"), Value::Null, json!("BRACKET")]);
    let (svg, _) = desk.0.document().write(Format::Svg);
    assert!(svg.contains("HOLES") && svg.contains("BRACKET"), "{svg}");
}

#[test]
fn a_part_that_is_taken_apart_or_made_stays_in_its_model() {
    let mut desk = Desk::with(&lines(3));
    desk.pick(&[1, 2]).enter("group").pick(&[3, 4]).enter("group").pick(&[4]).enter("apart");
    assert_has(&desk.entities()[3], json!({"address": 5, "members": [3, 1, 2]}));
    desk.pick(&[1, 2, 3]).enter("group");
    assert_eq!([1, 2, 3].map(|line| root(&desk.entities(), line)), [5; 3]);
}

#[test]
fn a_model_that_would_have_over_46_members_becomes_a_group_of_groups() {
    let mut desk = Desk::with(&lines(48));
    desk.pick(&[1, 2, 3]).enter("group").pick(&Vec::from_iter(4..=49)).enter("group").pick(&[49]).enter("apart");
    let entities = desk.entities();
    assert!((1..=48).all(|line| root(&entities, line) == 50));
    assert!(entities.iter().all(|it| it["members"].as_array().is_none_or(|members| members.len() <= 46)));
}

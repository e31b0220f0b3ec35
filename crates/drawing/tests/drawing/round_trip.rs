use drawing::{Anchor, Arc, Drawing, Format, Item, Shape, Style, Text, Unit};

fn sample(unit: Unit) -> Drawing {
    let text = "<b>&\"Ø5\" ^ 10%% \\x \\U+0041  ^I</b>".to_owned();
    let mut shapes = vec![
        Shape::Dot((3.0, 4.0).into()),
        Shape::Line((-20.0, 5.0).into(), (60.5, 70.25).into()),
        Shape::Circle { centre: (40.0, 30.0).into(), radius: 6.35 },
        Shape::Polyline { points: vec![(0.0, 0.0).into(), (9.0, 0.0).into(), (9.0, 7.0).into()], closed: true },
        Shape::Text(Text { at: (10.0, 50.0).into(), anchor: Anchor::Middle, height: 3.5, angle: 0.5, text }),
    ];
    shapes.extend(
        [0.2, 1.0, 3.13, std::f64::consts::PI, 4.0, 6.2]
            .map(|sweep| Shape::Arc(Arc::new((10.0, 20.0).into(), 15.0, 1.0, sweep))),
    );
    let styles =
        [Style::Solid, Style::Centre, Style::Dashed, Style::Thin].into_iter().chain(std::iter::repeat(Style::Solid));
    let items = shapes.into_iter().zip(styles).map(|(shape, style)| Item { shape, layer: "Maß".into(), style });
    Drawing { items: items.collect(), unit }
}

#[test]
fn every_shape_comes_back_as_itself() {
    for (format, name) in [(Format::Svg, "a.svg"), (Format::Dxf, "a.dxf")] {
        for unit in [Unit::Millimetre, Unit::Inch] {
            let original = sample(unit);
            let (text, _) = drawing::write(&original, format);
            assert_eq!(text, drawing::write(&original, format).0);
            assert!(format == Format::Dxf || !text.contains("<b>"));
            let (again, warnings) = drawing::read(name, text.as_bytes()).unwrap();
            assert_eq!((again.unit, again.items.len(), warnings.lines()), (unit, original.items.len(), vec![]));
            for (before, after) in original.items.iter().zip(&again.items) {
                assert_eq!((&before.layer, before.style), (&after.layer, after.style));
                assert_eq!(std::mem::discriminant(&before.shape), std::mem::discriminant(&after.shape));
                let (a, b) = (before.shape.bounds().unwrap(), after.shape.bounds().unwrap());
                let off = [a.x0 - b.x0, a.y0 - b.y0, a.x1 - b.x1, a.y1 - b.y1];
                assert!(off.iter().all(|off| off.abs() < 5e-3), "{name}: {before:?} came back as {after:?}");
                if let (Shape::Text(before), Shape::Text(after)) = (&before.shape, &after.shape) {
                    assert_eq!(before.text, after.text);
                }
            }
        }
    }
}

#[test]
fn map_coordinates_go_out_small_enough_for_a_browser_and_come_back_whole() {
    let line = Shape::Line((600_010.125, 5_400_010.25).into(), (600_090.0, 5_400_040.0).into());
    let drawing = Drawing { items: vec![line.into()], unit: Unit::Millimetre };
    let (text, _) = drawing::write(&drawing, Format::Svg);
    assert!(text.contains(r#"x1="2.125" y1="31.75""#), "{text}");
    assert_eq!(drawing::read("a.svg", text.as_bytes()).unwrap().0, drawing);
}

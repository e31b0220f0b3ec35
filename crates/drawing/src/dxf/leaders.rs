//! LEADER and MULTILEADER, which carry no picture of their own.

use kurbo::{Affine, Point};

use super::groups::Groups;
use super::lettering::Paragraphs;
use super::polyline::straight;
use super::spline::Spline;
use super::view::{View, unit};
use super::{Context, Outcome, Reader};
use crate::turn::rotation;
use crate::{Item, Shape};

impl<'a> Reader<'a> {
    /// A line through `points`, with the usual closed arrowhead of this length at the first.
    fn pointer(&mut self, mut points: Vec<Point>, is_curved: bool, arrow: f64) -> Outcome<Vec<Shape>> {
        points.dedup();
        if is_curved && points.len() > 2 {
            points = Spline { fits: points, ..Spline::default() }.points(&mut self.budget, self.warnings)?;
        }
        let &[tip, next, ..] = &points[..] else { return Ok(Vec::new()) };
        let back = (next - tip).normalize() * arrow;
        let head = [tip, tip + back + back.turn_90() / 6.0, tip + back - back.turn_90() / 6.0];
        Ok([straight(points, false), if arrow > 0.0 { straight(head, true) } else { Vec::new() }].concat())
    }

    pub(super) fn leader(&mut self, own: Groups, view: View) -> Outcome<Vec<Shape>> {
        let style = self.table("DIMSTYLE", own.name(3))?;
        // Its own changes to the style are pairs of a group code and a value.
        let setting = |code: i16, name| {
            let changed = own
                .0
                .array_windows()
                .find(|[its, value]| (its.code, value.code, its.number) == (1070, 1040, code.into()));
            changed.map(|[_, value]| value.number).or(style.get(code)).or(self.file.variable(name))
        };
        let size = setting(41, "$DIMASZ").unwrap_or(0.0)
            * setting(40, "$DIMSCALE").filter(|scale| *scale > 0.0).unwrap_or(1.0);
        let arrow = if own.get(71) == Some(0.0) { 0.0 } else { size * view.vector([1.0, 0.0, 0.0]).length() };
        self.pointer(own.points(10).map(|at| view.point(at)).collect(), own.integer(72) == 1, arrow)
    }

    pub(super) fn multileader(&mut self, own: Groups<'a>, context: &Context<'a>) -> Outcome<Vec<Item>> {
        let (view, (inside, settings)) = (context.view, own.split(300).1.split(301));
        let (content, _) = inside.split(302);
        let (kind, arrow) =
            (settings.get(170).unwrap_or(1.0), content.number(140) * view.vector([1.0, 0.0, 0.0]).length());
        let (mut shapes, has_landings) = (Vec::new(), settings.get(291) != Some(0.0));
        for leader in inside.runs(302).filter(|_| kind != 0.0) {
            let (head, _) = leader.split(304);
            let knee = head.get(10).map(|_| view.point(head.point(10)));
            for line in leader.runs(304) {
                shapes.extend(self.pointer(
                    line.points(10).map(|at| view.point(at)).chain(knee).collect(),
                    kind == 2.0,
                    arrow,
                )?);
            }
            let landing = view.vector(head.point(11)) * head.number(40);
            let has_landing = has_landings && landing.length() > 0.0;
            shapes.extend(knee.filter(|_| has_landing).map(|knee| Shape::Line(knee, knee + landing)));
        }
        if let Some(words) = content.all(304).next() {
            let paragraphs = Paragraphs {
                at: content.point(12),
                axes: [content.direction(13).unwrap_or([1.0, 0.0, 0.0]), unit(content.point(11))],
                height: content.number(41),
                width: content.number(43),
                gutter: None,
                column_heights: Vec::new(),
                spacing: content.number(45),
                attachment: content.integer(171).clamp(1, 3),
            };
            shapes.extend(paragraphs.set(&words.text, view, self.warnings));
        }
        let mut items = self.items(shapes, context)?;
        if content.integer(296) == 1 {
            let [x, y, z] = content.direction(16).unwrap_or([1.0; 3]);
            let view =
                view.moved(content.point(15)).then(rotation(content.number(46)) * Affine::scale_non_uniform(x, y), z);
            let name = self.table("", content.name(341))?.name(2);
            items.extend(self.block(name, view, None, context)?);
            items.extend(self.block_attributes(name, settings, &Context { view, ..context.clone() })?);
        }
        Ok(items)
    }

    /// A multileader gives each attribute of its block by the handle of the definition, and a value.
    fn block_attributes(&mut self, name: &str, settings: Groups, context: &Context) -> Outcome<Vec<Item>> {
        let (mut shapes, Some(block)) = (Vec::new(), self.file.block(name)) else { return Ok(Vec::new()) };
        let view = context.view.moved(block.groups().point(10).map(|part| -part));
        for value in settings.runs(330) {
            self.budget.work(block.members.iter().map(|member| member.size()).sum(), "blocks")?;
            let mut definitions = block.members.iter().map(|member| member.groups());
            if let Some(own) = definitions.find(|own| own.name(5).eq_ignore_ascii_case(value.name(330))) {
                shapes.extend(self.text(own, value.all(302).next(), own.integer(74), view)?);
            }
        }
        self.items(shapes, context)
    }
}

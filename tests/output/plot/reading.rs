//! Reads a figure back from its SVG, as a person would: by its axis and its labelled scales.

use std::{f64::consts::TAU, ops::Range};

use roxmltree::Node;

pub type Point = (f64, f64);

/// The elements of exactly this class, at any depth below `node`.
pub fn all<'a, 'b>(node: Node<'a, 'b>, class: &str) -> Vec<Node<'a, 'b>> {
    node.descendants().filter(|it| it.attribute("class") == Some(class)).collect()
}

pub fn texts<'a>(node: Node<'a, '_>) -> Vec<&'a str> {
    node.descendants().filter(|it| it.has_tag_name("text")).filter_map(|it| it.text()).collect()
}

pub fn number(node: Node, attribute: &str) -> f64 {
    node.attribute(attribute).unwrap().parse().unwrap()
}

/// The corners of each shape in the paths of `class`.
pub fn shapes(node: Node, class: &str) -> Vec<Vec<Point>> {
    let point = |text: &str| {
        let (x, y) = text.split_once(' ').unwrap();
        (x.parse().unwrap(), y.parse().unwrap())
    };
    let paths = all(node, class).into_iter().filter_map(|path| path.attribute("d"));
    let shapes = paths.flat_map(|outline| outline.split('M').skip(1));
    shapes.map(|shape| shape.split('L').map(point).collect()).collect()
}

/// Turns points into coordinates of one record, and into heights, which grow upwards or outwards.
pub struct Axis {
    centre: Option<Point>,
    /// Where the axis begins and ends, as x or as an angle.
    ends: [f64; 2],
    range: Range<f64>,
    /// The bases in one point of the axis.
    pub bases_per_point: f64,
}

impl Axis {
    /// The axis below `node` that is the `index`th, and that runs over `range`.
    pub fn of(node: Node, index: usize, range: Range<u64>) -> Self {
        let line = shapes(node, "ticks").swap_remove(index);
        let [first, last] = [line[0], line[line.len() - 1]];
        let range = range.start as f64..range.end as f64;
        // A circle starts at its top, and is as far from one side of the page as from the other.
        let centre = (line.len() > 2).then(|| {
            let outline = shapes(node, "ticks").swap_remove(0);
            let [(x, top), other] = [outline[0], outline[outline.len() / 2]];
            let down = other.1 - top;
            (x, top + ((other.0 - x).powi(2) + down * down) / (2.0 * down))
        });
        let mut axis = Self { centre, ends: [0.0; 2], range, bases_per_point: 0.0 };
        axis.ends = [first, last].map(|point| axis.along(point));
        let points = (axis.ends[1] - axis.ends[0]) * centre.map_or(1.0, |_| axis.height(first));
        axis.bases_per_point = (axis.range.end - axis.range.start) / points;
        axis
    }

    fn along(&self, (x, y): Point) -> f64 {
        let Some(centre) = self.centre else { return x };
        ((x - centre.0).atan2(centre.1 - y) + 0.01).rem_euclid(TAU)
    }

    pub fn height(&self, (x, y): Point) -> f64 {
        self.centre.map_or(-y, |centre| (x - centre.0).hypot(y - centre.1))
    }

    pub fn coordinate(&self, point: Point) -> f64 {
        let share = (self.along(point) - self.ends[0]) / (self.ends[1] - self.ends[0]);
        self.range.start + share * (self.range.end - self.range.start)
    }

    pub fn extent(&self, shape: &[Point]) -> Range<f64> {
        let coordinates = shape.iter().map(|&point| self.coordinate(point));
        coordinates.clone().fold(f64::MAX, f64::min)..coordinates.fold(f64::MIN, f64::max)
    }

    /// Turns a point into a value, by the lowest and the highest label of the scale of `track`.
    pub fn scale(&self, track: Node) -> impl Fn(Point) -> f64 {
        let value = |text: &str| text.trim_end_matches('%').replace('−', "-").parse::<f64>().ok();
        let labels: Vec<_> = texts(track).into_iter().filter_map(value).collect();
        let heights: Vec<_> = shapes(track, "grid").iter().map(|it| self.height(it[0])).collect();
        let (low, high) = (labels[0], labels[labels.len() - 1]);
        let (bottom, top) = (heights[0], heights[heights.len() - 1]);
        move |point| low + (self.height(point) - bottom) / (top - bottom) * (high - low)
    }
}

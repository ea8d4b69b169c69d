//! A `style assumes` line as a sentence.

use super::expression::sign;
use super::{Explainer, list};
use crate::address::program::{Assumption, Cells, Held, Property};

impl Explainer<'_> {
    pub fn assumption(&self, assumption: &Assumption) -> String {
        let claim = match assumption {
            Assumption::FinalData => "the data are those of this header".to_owned(),
            Assumption::Shapes(arrays) => list(arrays.iter().map(|array| {
                let (name, shape) = (self.named(array.name), self.cells_of(array));
                format!("the elements of {name} lie as in {shape}")
            })),
            Assumption::Places(places) => list(places.iter().map(|(name, place)| {
                format!("{} is at the address {}", self.named(*name), self.operand(place))
            })),
            Assumption::Part { name, lowest, highest } => {
                format!("{} names {}", self.named(*name), self.bits(lowest, highest))
            }
            Assumption::Constant { name, value } => {
                format!("{} is {}", self.named(*name), self.value(value))
            }
            Assumption::Length { name, length } => {
                format!("the header lists {} values for {}", self.value(length), self.named(*name))
            }
            Assumption::Property(property, cells) => {
                let cells = self.subjects(cells);
                match property {
                    Property::Whole => {
                        format!("the data give {cells} only whole numbers or addresses")
                    }
                    Property::Nameless => format!("the data put no name into {cells}"),
                    Property::Apart => format!("nothing else lies in the cells of {cells}"),
                }
            }
            Assumption::Never(cells, values) => {
                format!("the data keep {} out of {}", self.held(values), self.subjects(cells))
            }
            Assumption::Only(cells, values) => {
                format!("the data give {} nothing but {}", self.subjects(cells), self.held(values))
            }
        };
        format!(
            "This translation assumes that {claim}. For other data, translate its source again."
        )
    }

    fn subjects(&self, cells: &[Cells]) -> String {
        list(cells.iter().map(|each| match *each {
            Cells::Head(name) => format!("the cell {}", self.named(name)),
            Cells::Sequence(name) => self.named(name),
            Cells::Concrete => "the cells with concrete addresses".to_owned(),
            Cells::All => "every cell".to_owned(),
        }))
    }

    fn held(&self, values: &[Held]) -> String {
        list(values.iter().map(|each| match *each {
            Held::Name(name) => self.named(name),
            Held::Operation(operation) => format!("the operation {}", sign(operation)),
            Held::Range(first, last) => format!("the numbers from {first} to {last}"),
            Held::Number => "numbers".to_owned(),
        }))
    }
}

//! The Digigraphic List: every entity of a drawing, by address ("Operational Data").
//!
//! Copies share their pages, so a copy for undo or for a snapshot costs next to nothing. An operation that fails may
//! leave the list half changed; callers work on a copy.

use std::sync::Arc;

use drawing::Rect;
use kurbo::Affine;

use crate::entity::{Body, Entity, MAX_MEMBERS};
use crate::grid::Address;
use crate::{Error, Result, refuse};

/// Room for the largest drawing that can be imported, with its groups.
pub(crate) const MAX_ENTITIES: usize = 400_000;
/// How many groups deep an entity may lie.
pub(crate) const MAX_NESTING: usize = 32;
const MAX_POINTS: usize = drawing::MAX_POINTS + 2 * MAX_ENTITIES;
const PAGE: usize = 128;
/// Memory is counted as on a 64-bit computer, and alike on all, since how far UNDO reaches must not depend on which.
const RECORD_BYTES: u64 = 224;
const POINT_BYTES: u64 = 16;
const POINTER_BYTES: u64 = 8;
/// What an entity weighed, in points, under the first revision's limit on UNDO.
const RECORD_WEIGHT: usize = 12;

#[derive(Debug)]
struct Record {
    entity: Entity,
    bounds: Option<Rect>,
}

impl Record {
    fn bytes(&self) -> u64 {
        let Entity { body, category, reference, .. } = &self.entity;
        let points = if let Body::Polystring { points, .. } = body { points.len() } else { 0 };
        let text = body.lettering().map_or(0, |lettering| lettering.text.len()) + category.len() + reference.len();
        RECORD_BYTES + POINT_BYTES * points as u64 + (text + size_of_val(body.members())) as u64
    }
}

type Page = [Option<Arc<Record>>; PAGE];

#[derive(Clone, Debug, Default)]
pub(crate) struct DigigraphicList {
    pages: Arc<Vec<Arc<Page>>>,
    /// Every address up to this one is in use.
    filled: u32,
    len: usize,
    points: usize,
    /// All the memory that changes have ever taken, in points.
    written: usize,
}

impl PartialEq for DigigraphicList {
    fn eq(&self, other: &Self) -> bool {
        let has_alike = |(address, record): (Address, &Record)| other.get(address) == Some(&record.entity);
        self.len == other.len && self.records_apart_from(other).all(has_alike)
    }
}

impl DigigraphicList {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn written(&self) -> usize {
        self.written
    }

    /// Whether one is an unchanged copy of the other.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.pages, &other.pages)
    }

    /// Its pages that `other` does not share, by number.
    fn pages_apart_from(&self, other: &Self) -> impl Iterator<Item = (usize, &Page)> {
        let pages = if self.is_same(other) { &[][..] } else { &self.pages[..] }.iter().enumerate();
        let own = pages.filter(|(number, page)| other.pages.get(*number).is_none_or(|its| !Arc::ptr_eq(its, page)));
        own.map(|(number, page)| (number, &**page))
    }

    fn records_apart_from(&self, other: &Self) -> impl Iterator<Item = (Address, &Record)> {
        let slots = self.pages_apart_from(other).flat_map(|(number, page)| ((number * PAGE) as u32..).zip(page));
        let records = slots.filter_map(|(address, slot)| Some((Address(address), slot.as_deref()?)));
        records.filter(|&(address, record)| other.record(address).is_none_or(|its| !std::ptr::eq(its, record)))
    }

    /// The memory that it takes to keep it beside `other`.
    pub(crate) fn bytes_apart_from(&self, other: &Self) -> u64 {
        let table = if self.is_same(other) { 0 } else { self.pages.len() };
        let pointers = (table + self.pages_apart_from(other).count() * PAGE) as u64;
        pointers * POINTER_BYTES + self.records_apart_from(other).map(|(_, record)| record.bytes()).sum::<u64>()
    }

    fn record(&self, address: Address) -> Option<&Record> {
        self.pages.get(address.0 as usize / PAGE)?[address.0 as usize % PAGE].as_deref()
    }

    pub(crate) fn get(&self, address: Address) -> Option<&Entity> {
        self.record(address).map(|record| &record.entity)
    }

    pub(crate) fn entity(&self, address: Address) -> Result<&Entity> {
        self.get(address).ok_or_else(|| Error::new(format!("there is no entity {address}")))
    }

    fn records(&self) -> impl Iterator<Item = (Address, &Record)> {
        let slots = self.pages.iter().flat_map(|page| page.iter()).zip(0..);
        slots.filter_map(|(slot, address)| Some((Address(address), slot.as_deref()?)))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Address, &Entity)> {
        self.records().map(|(address, record)| (address, &record.entity))
    }

    /// The graphic and alphanumeric entities that are on display, each with its box.
    pub(crate) fn shown(&self) -> impl Iterator<Item = (Address, &Entity, Rect)> {
        let visible = self.records().filter(|(_, record)| !record.entity.hidden);
        visible.filter_map(|(address, record)| Some((address, &record.entity, record.bounds?)))
    }

    /// The entities that are in no group.
    pub(crate) fn roots(&self) -> impl Iterator<Item = Address> {
        self.iter().filter(|(_, entity)| entity.parent.is_none()).map(|(address, _)| address)
    }

    /// An entity, its parent, and so on up.
    pub(crate) fn lineage(&self, address: Address) -> impl Iterator<Item = Address> {
        std::iter::successors(Some(address), |&address| self.get(address)?.parent)
    }

    pub(crate) fn root(&self, address: Address) -> Address {
        self.lineage(address).last().unwrap_or(address)
    }

    /// These entities and all that is in them, each group before its members.
    pub(crate) fn contents(&self, items: impl IntoIterator<Item = Address>) -> Vec<Address> {
        let mut found: Vec<_> = items.into_iter().collect();
        let mut next = 0;
        while let Some(&address) = found.get(next) {
            found.extend(self.get(address).map_or(&[][..], |entity| entity.body.members()));
            next += 1;
        }
        found
    }

    pub(crate) fn bounds(&self, items: impl IntoIterator<Item = Address>) -> Option<Rect> {
        self.contents(items).into_iter().filter_map(|address| self.record(address)?.bounds).reduce(|a, b| a.union(b))
    }

    fn replace(&mut self, address: Address, record: Option<Record>) {
        let (page, slot) = (address.0 as usize / PAGE, address.0 as usize % PAGE);
        let pages = Arc::make_mut(&mut self.pages);
        if pages.len() <= page {
            pages.resize(page + 1, Arc::new([const { None }; PAGE]));
        }
        let (count, weight) = record.as_ref().map_or((0, 0), |record| (1, record.entity.body.weight()));
        if let Some(old) = std::mem::replace(&mut Arc::make_mut(&mut pages[page])[slot], record.map(Arc::new)) {
            self.len -= 1;
            self.points -= old.entity.body.weight();
            // What is replaced lives on in the copies.
            self.written += old.entity.body.weight() + RECORD_WEIGHT;
        }
        self.len += count;
        self.points += weight;
    }

    /// Stores an entity at an address. Its pointers are the caller's to keep right.
    pub(crate) fn put(&mut self, address: Address, entity: Entity) -> Result {
        if !(1..=MAX_ENTITIES).contains(&(address.0 as usize)) {
            return refuse(format!("a drawing holds entities 1 to {MAX_ENTITIES}"));
        }
        let bounds = entity.check()?;
        self.replace(address, Some(Record { entity, bounds }));
        if self.points > MAX_POINTS { refuse(format!("a drawing holds at most {MAX_POINTS} points")) } else { Ok(()) }
    }

    pub(crate) fn change(&mut self, address: Address, change: impl FnOnce(&mut Entity)) -> Result {
        let mut entity = self.entity(address)?.clone();
        change(&mut entity);
        self.put(address, entity)
    }

    /// Adds an entity that is in no group. If it is a group, its members must be in none either.
    pub(crate) fn add(&mut self, entity: Entity) -> Result<Address> {
        while self.record(Address(self.filled + 1)).is_some() {
            self.filled += 1;
        }
        let (address, members) = (Address(self.filled + 1), entity.body.members().to_vec());
        self.put(address, Entity { parent: None, ..entity })?;
        members.into_iter().try_for_each(|member| self.change(member, |member| member.parent = Some(address)))?;
        Ok(address)
    }

    fn free(&mut self, address: Address) {
        self.replace(address, None);
        self.filled = self.filled.min(address.0 - 1);
    }

    /// Takes an entity out of its group. A group that is left empty goes too.
    fn detach(&mut self, address: Address) -> Result {
        let Some(parent) = self.entity(address)?.parent else { return Ok(()) };
        self.change(address, |entity| entity.parent = None)?;
        let mut members = self.entity(parent)?.body.members().to_vec();
        members.retain(|&member| member != address);
        if members.is_empty() {
            self.detach(parent)?;
            self.free(parent);
            return Ok(());
        }
        self.change(parent, |group| group.body = Body::Group { members })
    }

    pub(crate) fn delete(&mut self, address: Address) -> Result {
        self.detach(address)?;
        self.contents([address]).into_iter().for_each(|address| self.free(address));
        Ok(())
    }

    pub(crate) fn transform(&mut self, items: impl IntoIterator<Item = Address>, change: Affine) -> Result {
        let mut each = self.contents(items).into_iter();
        each.try_for_each(|address| self.change(address, |entity| entity.body = entity.body.transformed(change)))
    }

    /// Adds a changed copy of an item of `source`, with all that is in it.
    pub(crate) fn copy(&mut self, source: &Self, item: Address, change: Affine) -> Result<Address> {
        let mut entity = source.entity(item)?.clone();
        entity.body = entity.body.transformed(change);
        if let Body::Group { members } = &mut entity.body {
            for member in members {
                *member = self.copy(source, *member, change)?;
            }
        }
        self.add(entity)
    }

    /// How many levels of groups there are in an item.
    pub(crate) fn nesting(&self, address: Address) -> usize {
        let members = self.get(address).map_or(&[][..], |entity| entity.body.members());
        members.iter().map(|&member| 1 + self.nesting(member)).max().unwrap_or(0)
    }

    /// Makes one group of `items`. If they are too many for one, it is a group of groups.
    pub(crate) fn group(&mut self, items: Vec<Address>) -> Result<Address> {
        items.iter().try_for_each(|&item| self.detach(item))?;
        let members = self.few_enough(items)?;
        let group = self.add(Body::Group { members }.into())?;
        self.check_nesting(group).map(|()| group)
    }

    /// The same, and the group stays in the smallest model that has all of `items`.
    pub(crate) fn group_in_place(&mut self, items: Vec<Address>) -> Result<Address> {
        let is_shared = |model: &Address| items.iter().all(|&item| self.lineage(item).any(|group| group == *model));
        let Some(model) = self.lineage(items[0]).skip(1).find(is_shared) else { return self.group(items) };
        // This holds the group's place, so that the model is never empty and gone.
        let holder = self.add(Body::Dot { at: Default::default() }.into())?;
        self.join(model, vec![holder])?;
        let group = self.group(items)?;
        self.join(model, vec![group])?;
        self.delete(holder).map(|()| group)
    }

    /// `items`, in groups if they are more than one group holds.
    fn few_enough(&mut self, mut items: Vec<Address>) -> Result<Vec<Address>> {
        while items.len() > MAX_MEMBERS {
            let groups =
                items.chunks(MAX_MEMBERS).map(|members| self.add(Body::Group { members: members.to_vec() }.into()));
            items = groups.collect::<Result<_>>()?;
        }
        Ok(items)
    }

    fn check_nesting(&self, root: Address) -> Result {
        if self.nesting(root) > MAX_NESTING {
            refuse(format!("groups nest at most {MAX_NESTING} deep"))
        } else {
            Ok(())
        }
    }

    fn set_members(&mut self, group: Address, members: Vec<Address>) -> Result {
        let members = self.few_enough(members)?;
        members.iter().try_for_each(|&member| self.change(member, |member| member.parent = Some(group)))?;
        self.change(group, |group| group.body = Body::Group { members })
    }

    /// Makes items that are in no group members of this one.
    pub(crate) fn join(&mut self, group: Address, items: Vec<Address>) -> Result {
        self.set_members(group, [self.entity(group)?.body.members(), &items].concat())?;
        self.check_nesting(self.root(group))
    }

    /// Puts `bodies` in an entity's place, each with its descriptor field. The first has its address.
    pub(crate) fn reshape(&mut self, address: Address, bodies: Vec<Body>) -> Result {
        let mut bodies = bodies.into_iter();
        let Some(first) = bodies.next() else { return self.delete(address) };
        self.change(address, |entity| entity.body = first)?;
        self.add_beside(address, bodies).map(drop)
    }

    /// Adds entities that have this one's descriptor field, and so its group.
    pub(crate) fn add_beside(&mut self, like: Address, bodies: impl IntoIterator<Item = Body>) -> Result<Vec<Address>> {
        let like = Entity { body: Body::Group { members: Vec::new() }, ..self.entity(like)?.clone() };
        let added = bodies.into_iter().map(|body| self.add(Entity { body, ..like.clone() }));
        let added = added.collect::<Result<Vec<_>>>()?;
        like.parent.filter(|_| !added.is_empty()).map_or(Ok(()), |group| self.join(group, added.clone()))?;
        Ok(added)
    }

    /// Takes a group apart, and returns its members, which have its place in its model.
    pub(crate) fn take_apart(&mut self, group: Address) -> Result<Vec<Address>> {
        let Entity { body, parent, .. } = self.entity(group)?.clone();
        let (Some(model), parts @ [_, ..]) = (parent, body.members()) else { return self.scatter(group) };
        let beside = self.entity(model)?.body.members().iter();
        let members = beside.flat_map(|member| if *member == group { parts } else { std::slice::from_ref(member) });
        let members = members.copied().collect();
        self.free(group);
        self.set_members(model, members)?;
        self.check_nesting(self.root(model)).map(|()| parts.to_vec())
    }

    /// Takes a group apart, and returns its members, which are then in no group.
    pub(crate) fn scatter(&mut self, group: Address) -> Result<Vec<Address>> {
        let members = self.entity(group)?.body.members().to_vec();
        members.iter().try_for_each(|&member| self.detach(member))?;
        Ok(members)
    }

    /// Checks that groups and parental pointers agree, and make trees.
    pub(crate) fn check_pointers(&self) -> Result {
        for (address, entity) in self.iter() {
            let listed = |parent: &Entity| parent.body.members().iter().filter(|&&member| member == address).count();
            if let Some(parent) = entity.parent.filter(|&parent| self.get(parent).map(listed) != Some(1)) {
                return refuse(format!("entity {address}: its parent, {parent}, is not a group that lists it once"));
            }
            let stray = |member: &&Address| self.get(**member).is_none_or(|member| member.parent != Some(address));
            if let Some(member) = entity.body.members().iter().find(stray) {
                return refuse(format!("entity {address}: its member {member} is missing, or has another parent"));
            }
            if self.lineage(address).nth(MAX_NESTING + 1).is_some() {
                return refuse(format!(
                    "entity {address}: its groups contain themselves, or nest over {MAX_NESTING} deep"
                ));
            }
        }
        Ok(())
    }
}

//! The C interface of both lines of Hercules, without their headers.
//!
//! The two look for entry points of different names, so each gets the handler table (`DEVHND`) of its own shape. No
//! panic unwinds out of a handler.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::{mem, ptr, slice};

use crate::channel::{Ccw, Ending, IMMEDIATE, Subchannel};
use crate::device::{Device, Hercules};
use crate::target::Target;

/// A `DEVBLK`, whose layout differs from build to build. Hercules reuses these and never frees one.
type Block = *mut c_void;
type Define = unsafe extern "C" fn(name: *const c_char, handlers: *const Handlers);

/// Long enough for either line. Handlers that are not given are null.
#[repr(C)]
struct Handlers([*const (); 25]);

// SAFETY: it points only at functions and constants.
unsafe impl Sync for Handlers {}

impl Handlers {
    const fn new(execute: *const (), end_slot: usize, immediate_slot: usize, halt_slot: Option<usize>) -> Self {
        let mut slots = [ptr::null(); _];
        (slots[0], slots[1], slots[2], slots[3]) = (init as _, execute, close as _, query as _);
        (slots[end_slot], slots[immediate_slot]) = (end as _, (&raw const IS_IMMEDIATE).cast());
        if let Some(slot) = halt_slot {
            slots[slot] = halt as _;
        }
        Self(slots)
    }
}

static SPINHAWK: Handlers = Handlers::new(execute::<u16> as _, 5, 14, None);
static HYPERION: Handlers = Handlers::new(execute::<u32> as _, 6, 16, Some(9));
/// The one that this Hercules was given.
static HANDLERS: OnceLock<&Handlers> = OnceLock::new();

static IS_IMMEDIATE: [bool; 256] = {
    let (mut table, mut n) = ([false; _], 0);
    while n < IMMEDIATE.len() {
        table[IMMEDIATE[n] as usize] = true;
        n += 1;
    }
    table
};

struct Attached {
    device: Arc<Device>,
    subchannel: Mutex<Subchannel>,
}

/// By the address of the block.
static DEVICES: Mutex<BTreeMap<usize, Arc<Attached>>> = Mutex::new(BTreeMap::new());

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn attached(block: Block) -> Option<Arc<Attached>> {
    lock(&DEVICES).get(&block.addr()).cloned()
}

fn guarded<T>(work: impl FnOnce() -> Option<T>) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        log("LPN004E 2250: internal error in the module");
        None
    })
}

/// Hercules' functions are looked up and not linked, so that the module builds where there is no Hercules.
struct Imports {
    logmsg: Option<unsafe extern "C" fn(format: *const c_char, ...)>,
    device_attention: Option<unsafe extern "C" fn(block: Block, status: u8) -> c_int>,
    find_device_by_devnum: Option<unsafe extern "C" fn(channel_subsystem: u16, number: u16) -> Block>,
    /// Every Hercules 4 has this function, and 3.13 does not.
    has_writemsg: bool,
}

fn imports() -> &'static Imports {
    static IMPORTS: OnceLock<Imports> = OnceLock::new();
    // SAFETY: both lines export these names with these signatures, and a null pointer is `None`.
    IMPORTS.get_or_init(|| unsafe {
        let find = |name: &CStr| libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr());
        Imports {
            logmsg: import(find(c"logmsg")),
            device_attention: import(find(c"device_attention")),
            find_device_by_devnum: import(find(c"find_device_by_devnum")),
            has_writemsg: [c"writemsg", c"fwritemsg"].iter().any(|name| !find(name).is_null()),
        }
    })
}

/// # Safety
/// `F` is the pointer type of the function at `address`.
unsafe fn import<F>(address: *mut c_void) -> Option<F> {
    // SAFETY: the caller's.
    (!address.is_null()).then(|| unsafe { mem::transmute_copy(&address) })
}

fn log(message: &str) {
    if let (Some(logmsg), Ok(text)) = (imports().logmsg, CString::new(message.replace(char::is_control, " "))) {
        // SAFETY: the format takes one string.
        unsafe { logmsg(c"%s\n".as_ptr(), text.as_ptr()) }
    }
}

/// A device's block, and the word in it that points at its handlers.
struct Owner {
    block: Block,
    handlers: *const *const Handlers,
    /// The channel subsystem and the device number by which it was last found.
    address: Mutex<(u16, u16)>,
}

// SAFETY: the block outlives every thread, and `device_attention` takes its lock.
unsafe impl Send for Owner {}
// SAFETY: as above.
unsafe impl Sync for Owner {}

impl Owner {
    /// Neither line calls `close` when it detaches a device that has no file, so the block has to be watched.
    ///
    /// # Safety
    /// Hercules has called `init` with `block`. It did so through the word that is sought, so the search ends inside it.
    unsafe fn of(block: Block, table: &Handlers) -> Self {
        let mut handlers = block.cast_const().cast::<*const Handlers>();
        // SAFETY: the caller's.
        unsafe {
            while !ptr::eq(handlers.read_volatile(), table) {
                handlers = handlers.add(1);
            }
        }
        Self { block, handlers, address: Mutex::default() }
    }

    /// Whether Hercules has the block under some device number. That number is in the block, before its handlers.
    fn is_listed(&self) -> bool {
        const CHANNEL_SUBSYSTEMS: u16 = 4;
        let Some(find) = imports().find_device_by_devnum else { return true };
        // SAFETY: it takes any numbers, and Hercules' own threads call it with no lock.
        let leads_here = |&(subsystem, number): &(u16, u16)| unsafe { find(subsystem, number) } == self.block;
        let mut address = lock(&self.address);
        if leads_here(&address) {
            return true;
        }
        let count = (self.handlers.addr() - self.block.addr()) / size_of::<u16>();
        // SAFETY: these are inside the block.
        let numbers: BTreeSet<_> =
            (0..count).map(|at| unsafe { self.block.cast::<u16>().add(at).read_volatile() }).collect();
        let mut all =
            (0..CHANNEL_SUBSYSTEMS).flat_map(|subsystem| numbers.iter().map(move |&number| (subsystem, number)));
        all.find(leads_here).map(|found| *address = found).is_some()
    }
}

impl Hercules for Owner {
    fn log(&self, message: &str) {
        log(message);
    }

    fn attention(&self, status: u8) -> bool {
        // SAFETY: any thread may call it with a block.
        imports().device_attention.is_some_and(|attention| unsafe { attention(self.block, status) } == 0)
    }

    fn is_attached(&self) -> bool {
        // SAFETY: the word is inside the block.
        HANDLERS.get().is_some_and(|&table| ptr::eq(unsafe { self.handlers.read_volatile() }, table))
            && self.is_listed()
    }
}

/// Called for a device line, for `attach` and for `devinit`.
unsafe extern "C" fn init(block: Block, argc: c_int, argv: *const *const c_char) -> c_int {
    let attach = || {
        // SAFETY: `argv` has `argc` entries, each a C string or null.
        let pointers = (0..argc.max(0) as usize).map(|n| unsafe { *argv.add(n) }).filter(|pointer| !pointer.is_null());
        // SAFETY: as above.
        let arguments: Vec<_> = pointers.map(|pointer| unsafe { CStr::from_ptr(pointer) }.to_string_lossy()).collect();
        let target = Target::parse(&arguments)
            .inspect_err(|cause| log(&format!("LPN003E 2250: {cause}; {}", Target::USAGE)))
            .ok()?;
        close(block);
        // SAFETY: this is `init`.
        let owner = Box::new(unsafe { Owner::of(block, HANDLERS.get()?) });
        let device = Device::attach(target, owner).inspect_err(|cause| log(&format!("LPN004E 2250: {cause}"))).ok()?;
        lock(&DEVICES).insert(block.addr(), Arc::new(Attached { device, subchannel: Mutex::default() }));
        Some(0)
    };
    guarded(attach).unwrap_or(-1)
}

extern "C" fn close(block: Block) -> c_int {
    guarded(|| lock(&DEVICES).remove(&block.addr()).map(|attached| attached.device.retire()));
    0
}

/// Any of the pointers may be null.
unsafe extern "C" fn query(block: Block, class: *mut *const c_char, length: c_int, text: *mut c_char) {
    // SAFETY: `class` is a place for a pointer.
    if let Some(class) = unsafe { class.as_mut() } {
        *class = c"DSP".as_ptr();
    }
    if !text.is_null() && length > 0 {
        let description = guarded(|| Some(attached(block)?.device.describe())).unwrap_or_default();
        let used = description.len().min(length as usize - 1);
        // SAFETY: `text` has room for `length` bytes.
        unsafe {
            ptr::copy_nonoverlapping(description.as_ptr(), text.cast(), used);
            text.add(used).write(0);
        }
    }
}

/// `Count` has 16 bits in 3.13 and 32 in Hyperion.
unsafe extern "C" fn execute<Count: Copy + Into<u64> + TryFrom<usize>>(
    block: Block,
    code: u8,
    flags: u8,
    chained: u8,
    count: Count,
    _previous_code: u8,
    _sequence: c_int,
    buffer: *mut u8,
    more: *mut bool,
    status: *mut u8,
    residual: *mut Count,
) {
    let length = count.into() as usize;
    let ending = guarded(|| {
        let Attached { device, subchannel } = &*attached(block)?;
        // SAFETY: the channel's buffer holds at least the count of a command that moves data.
        let buffer = unsafe { slice::from_raw_parts_mut(buffer, if IMMEDIATE.contains(&code) { 0 } else { length }) };
        Some(device.executing(|| lock(subchannel).execute(device, Ccw { code, flags, chained, count: length, buffer })))
    })
    .unwrap_or(Ending::refused(length));
    // SAFETY: these are the channel's variables.
    unsafe {
        more.write(ending.more);
        status.write(ending.status);
        residual.write(ending.residual.try_into().unwrap_or(count));
    }
}

/// A channel program has ended.
extern "C" fn end(block: Block) {
    guarded(|| {
        let Attached { device, subchannel } = &*attached(block)?;
        lock(subchannel).release(device);
        device.program_ended();
        Some(())
    });
}

/// Only Hyperion has this handler.
extern "C" fn halt(block: Block) {
    guarded(|| attached(block).map(|attached| attached.device.halt()));
}

/// # Safety
/// `define` is Hercules' function of that purpose.
unsafe fn register(define: Define, handlers: &'static Handlers) {
    // SAFETY: both arguments last for ever.
    unsafe { define(c"2250".as_ptr(), *HANDLERS.get_or_init(|| handlers)) }
}

/// Nonzero refuses the module.
fn check_dependencies() -> c_int {
    imports().device_attention.is_none().into()
}

/// Ends the threads, when Hercules shuts down or unloads the module.
fn unload() -> c_int {
    guarded(|| {
        mem::take(&mut *lock(&DEVICES)).values().for_each(|attached| attached.device.retire());
        Some(())
    });
    0
}

#[unsafe(no_mangle)]
extern "C" fn hdl_depc(_check: *const c_void) -> c_int {
    // Its entry points are 3.13's and its handlers Hyperion's, and nothing tells how wide its counts are.
    if imports().has_writemsg {
        log("LPN004E 2250: this Hercules 4.00 is not served; use 3.13 or SDL Hyperion 4.2 or later");
        return 1;
    }
    check_dependencies()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn hdl_ddev(define: Define) {
    // SAFETY: Hercules 3.13 is the caller.
    unsafe { register(define, &SPINHAWK) }
}

#[unsafe(no_mangle)]
extern "C" fn hdl_fini() -> c_int {
    unload()
}

#[unsafe(no_mangle)]
extern "C" fn hdl_check_depends_ep(_check: *const c_void) -> c_int {
    check_dependencies()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn hdl_define_devtypes_ep(define: Define) {
    // SAFETY: Hyperion is the caller.
    unsafe { register(define, &HYPERION) }
}

#[unsafe(no_mangle)]
extern "C" fn hdl_on_module_unload_ep() -> c_int {
    unload()
}

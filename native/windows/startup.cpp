// What the .NET runtime expects of Microsoft's static C runtime, which a build on Linux does not have.
// A build on Windows does not use this file. See tasks/cross.py.

using Initializer = void (*)();

// The linker sorts the parts of a section by the name after the $, so each pair encloses the compiler's entries.
#define IN_SECTION(name) __attribute__((section(name), used))
IN_SECTION(".CRT$XCA") static const Initializer processInitializers = nullptr;
IN_SECTION(".CRT$XCZ") static const Initializer processInitializersEnd = nullptr;
IN_SECTION(".CRT$XDA") static const Initializer threadInitializers = nullptr;
IN_SECTION(".CRT$XDZ") static const Initializer threadInitializersEnd = nullptr;
IN_SECTION(".tls") static char threadData;
IN_SECTION(".tls$ZZZ") static char threadDataEnd;

enum Reason : unsigned long { ProcessDetach, ProcessAttach, ThreadAttach };

struct ExitTable { void *first, *last, *end; };
static ExitTable exitTable;

extern "C" {

void *malloc(size_t);
void free(void *);
void _initterm(const Initializer *first, const Initializer *end);
int _initialize_onexit_table(ExitTable *);
int _register_onexit_function(ExitTable *, Initializer);
int _execute_onexit_table(ExitTable *);
int DllMain(void *module, Reason, void *reserved);

int _fltused;

// Thread-local variables.

unsigned long _tls_index;
thread_local bool __tls_guard;

void __dyn_tls_on_demand_init()
{
    if (!__tls_guard) {
        __tls_guard = true;
        _initterm(&threadInitializers, &threadInitializersEnd);
    }
}

void __dyn_tls_init(void *, Reason reason, void *)
{
    if (reason == ThreadAttach)
        __dyn_tls_on_demand_init();
}

static decltype(&__dyn_tls_init) const threadCallbacks[] = {__dyn_tls_init, nullptr};

// IMAGE_TLS_DIRECTORY64, which the linker finds by this name.
struct TlsDirectory { const void *start, *end, *index, *callbacks; unsigned long zeroFill, characteristics; };
extern const TlsDirectory _tls_used = {&threadData, &threadDataEnd, &_tls_index, threadCallbacks, 0, 0};

// Guards of the stack. Callers of the naked functions count on their registers being kept.

unsigned long long __security_cookie;

// Interrupt 0x29 ends the process at once, with the reason in ecx.
__attribute__((naked)) void __security_check_cookie(unsigned long long)
{
    asm("cmp __security_cookie(%rip), %rcx; jne 1f; ret; 1: mov $2, %ecx; int $0x29");
}

__attribute__((naked)) void __report_rangecheckfailure() { asm("mov $8, %ecx; int $0x29"); }

// Called for a guarded frame that an exception passes. 1 is ExceptionContinueSearch.
int __GSHandlerCheck() { return 1; }

// The library is linked without Control Flow Guard, so an indirect call goes straight to its target.
__attribute__((naked)) static void dispatch() { asm("jmp *%rax"); }
Initializer __guard_dispatch_icall_fptr = dispatch;

// Loading and leaving.

int atexit(Initializer function) { return _register_onexit_function(&exitTable, function); }

int _DllMainCRTStartup(void *module, Reason reason, void *reserved)
{
    if (reason == ProcessAttach) {
        __security_cookie = __builtin_ia32_rdtsc() ^ reinterpret_cast<unsigned long long>(&module);
        _initialize_onexit_table(&exitTable);
        _initterm(&processInitializers, &processInitializersEnd);
        __dyn_tls_on_demand_init();
    }
    int result = DllMain(module, reason, reserved);
    if (reason == ProcessDetach)
        _execute_onexit_table(&exitTable);
    return result;
}

}

namespace std {
struct nothrow_t {};
extern const nothrow_t nothrow{};
}

void *operator new(size_t bytes, const std::nothrow_t &) noexcept { return malloc(bytes); }
void *operator new[](size_t bytes, const std::nothrow_t &) noexcept { return malloc(bytes); }
void operator delete(void *block, size_t) noexcept { free(block); }
void operator delete[](void *block) noexcept { free(block); }

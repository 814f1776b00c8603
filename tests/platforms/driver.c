/*
 * driver FOLDER CANCEL_MS LIBRARY...: runs one job through the C ABI, on a system that has no Python.
 *
 * FOLDER holds the job: `kind`, the structs `mesh` and `options`, and a file for each array of the mesh. The driver
 * adds `status`, `message`, `level`, and `array_N` for each result array. It loads the libraries in turn, as the add-on
 * does, and the last runs the job. A negative CANCEL_MS lets the job end by itself.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "penner.h"

#ifdef _WIN32
#include <windows.h>
#define OPEN(path) LoadLibraryA(path)
#define FIND(name) GetProcAddress(library, name)
#else
#include <dlfcn.h>
#include <pthread.h>
#define OPEN(path) dlopen(path, RTLD_NOW)
#define FIND(name) dlsym(library, name)
#endif

#define CALL(function) ((__typeof__(&function))FIND(#function))
#define REQUIRE(condition) ((condition) ? (void)0 : (fprintf(stderr, "failed: %s\n", #condition), exit(1)))

enum { ARRAY_LIMIT = 256 };

static void *library;
static const char *folder;
static penner_job job;
static int32_t status;
static char message[1024];

static FILE *open_file(const char *name, const char *mode)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return fopen(path, mode);
}

/* Null if there is no such file. */
static void *read_file(const char *name)
{
    FILE *file = open_file(name, "rb");
    if (!file)
        return NULL;
    fseek(file, 0, SEEK_END);
    size_t bytes = ftell(file);
    rewind(file);
    void *content = malloc(bytes + 1);
    REQUIRE(content && fread(content, 1, bytes, file) == bytes);
    fclose(file);
    return content;
}

static void write_file(const char *name, const void *content, size_t bytes)
{
    FILE *file = open_file(name, "wb");
    REQUIRE(file && fwrite(content, 1, bytes, file) == bytes && fclose(file) == 0);
}

static void *start_job(void *unused)
{
    penner_mesh *mesh = read_file("mesh");
    int32_t *kind = read_file("kind");
    REQUIRE(mesh && kind);
#define READ_ARRAY(name) mesh->name = read_file(#name)
    READ_ARRAY(positions);
    READ_ARRAY(face_starts);
    READ_ARRAY(corner_vertices);
    READ_ARRAY(triangle_corners);
    READ_ARRAY(corner_marks);
    READ_ARRAY(corner_uvs);
    READ_ARRAY(face_selected);
    READ_ARRAY(cone_angles);
    READ_ARRAY(vertex_weights);
    READ_ARRAY(vertex_objects);
    status = CALL(penner_start)(*kind, mesh, read_file("options"), &job);
    CALL(penner_message)(message, sizeof message);
    return unused;
}

/* The runtime must notice that a caller's thread has ended, or its next collection would wait for that thread. */
static void start_job_from_a_passing_thread(void)
{
#ifdef _WIN32
    HANDLE thread = CreateThread(NULL, 0, (LPTHREAD_START_ROUTINE)start_job, NULL, 0, NULL);
    REQUIRE(thread && WaitForSingleObject(thread, INFINITE) == WAIT_OBJECT_0);
#else
    pthread_t thread;
    REQUIRE(pthread_create(&thread, NULL, start_job, NULL) == 0 && pthread_join(thread, NULL) == 0);
#endif
}

static void await_job(int cancel_milliseconds)
{
    if (cancel_milliseconds >= 0) {
        CALL(penner_wait)(job, cancel_milliseconds);
        REQUIRE(CALL(penner_cancel)(job) == PENNER_STATUS_OK);
    }
    penner_progress progress = {.size = sizeof progress};
    while ((status = CALL(penner_poll)(job, &progress)) == PENNER_STATUS_RUNNING)
        CALL(penner_wait)(job, 10);
    CALL(penner_message)(message, sizeof message);
}

static void write_arrays(void)
{
    for (int array = 0; array < ARRAY_LIMIT; array++) {
        int64_t bytes;
        if (CALL(penner_result)(job, array, NULL, 0, &bytes) != PENNER_STATUS_OK)
            continue;
        void *content = malloc(bytes + 1);
        REQUIRE(content && CALL(penner_result)(job, array, content, bytes, &bytes) == PENNER_STATUS_OK);
        char name[32];
        snprintf(name, sizeof name, "array_%d", array);
        write_file(name, content, bytes);
        free(content);
    }
}

int main(int count, char **arguments)
{
    REQUIRE(count > 3);
    folder = arguments[1];
    for (int i = 3; i < count; i++) {
        REQUIRE((library = OPEN(arguments[i])));
        REQUIRE(CALL(penner_abi_version)() == PENNER_ABI_VERSION);
        if (i == 3) {
            int32_t level = CALL(penner_cpu_level)();
            write_file("level", &level, sizeof level);
        }
    }

    start_job_from_a_passing_thread();
    if (status == PENNER_STATUS_OK) {
        await_job(atoi(arguments[2]));
        write_arrays();
        REQUIRE(CALL(penner_free)(job) == PENNER_STATUS_OK);
        REQUIRE(CALL(penner_free)(job) == PENNER_STATUS_UNKNOWN_JOB);
    }
    write_file("status", &status, sizeof status);
    write_file("message", message, status == PENNER_STATUS_OK ? 0 : strlen(message));
    return 0;
}

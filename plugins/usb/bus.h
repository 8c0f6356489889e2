/* The instruments on the USB bus, and what stands in their way, from what the kernel already knows: nothing
 * here opens a device. */
#pragma once

#include <burstlock/base.h>
#include <libusb.h>
#include <stdbool.h>

typedef enum {
    USB_HANTEK,    /* streamed by this plugin */
    USB_FX2_LOGIC, /* libsigrok's fx2lafw */
    USB_FX2_SCOPE, /* libsigrok's hantek-6xxx */
    USB_RIGOL,     /* libsigrok's rigol-ds */
    USB_LAN_ONLY,  /* a scope that only scpi: reads */
} UsbKind;

typedef struct {
    uint16_t vendor, product;
    uint16_t release; /* bcdDevice; 0 for any */
    UsbKind kind;
    const char *name;
    const char *firmware; /* the file that must be loaded first, or NULL */
} UsbModel;

/* Ends in a NULL name. 60-burstlock.rules has a line for each that is read over USB. */
extern const UsbModel USB_MODELS[];

typedef struct {
    const UsbModel *model;
    libusb_device *device;
    char port[32]; /* "1-2.3", which outlasts a load of firmware */
} UsbInstrument;

/* The bus at one moment. */
typedef struct {
    libusb_context *context;
    libusb_device **devices;
    GArray *instruments; /* of UsbInstrument */
} UsbBus;

UsbBus *usb_bus_scan(GError **error);
void usb_bus_free(UsbBus *bus);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UsbBus, usb_bus_free)

/* Why it will not work and what to do, or NULL. The caller frees it. */
char *usb_problem(const UsbInstrument *instrument);
/* Where libsigrok would find this firmware, or NULL. The caller frees it. */
char *usb_firmware_path(const char *name);

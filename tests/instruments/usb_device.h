/* FX2 instruments emulated under umockdev, at the level of the kernel's usbfs calls. The program must run
 * under umockdev-wrapper; its children then see the same bus. */
#pragma once

#include <umockdev.h>

#include "instruments/recording.h"

typedef enum {
    USB_HEALTHY,
    USB_SKIPS,      /* loses USB_SKIPPED_SAMPLES unmarked, as when its FIFO overflows */
    USB_BAD_PACKET, /* one transfer fails */
    USB_FALLS_SILENT,
    USB_UNPLUGGED,
} UsbFault;

#define USB_SKIPPED_SAMPLES 2560

typedef struct {
    uint16_t vendor, product, release;
    unsigned port; /* on bus 1; 0 is 1 */
    bool full_speed;
    /* Played in a loop from each start: volts for a scope, and D0 and D1 for a logic analyser. NULL is 0 V.
     */
    const Recording *signal;
    double gain; /* 0 is 1 */
    UsbFault fault;
    size_t good_samples; /* from a start, before the fault */
} UsbSetup;

#define HANTEK_COLD .vendor = 0x04b4, .product = 0x6022
#define HANTEK_LOADED .vendor = 0x1d50, .product = 0x608e, .release = 1
#define SALEAE_LOGIC .vendor = 0x0925, .product = 0x3881

/* What the device has been told. */
typedef struct {
    unsigned calls; /* of any kind */
    uint8_t gain, rate_mhz, channels;
    bool running;
    size_t samples_sent; /* since the last start */
    size_t firmware_bytes;
    uint8_t firmware[0x4000];
} UsbState;

typedef struct UsbDevice UsbDevice;

/* An empty bus. */
UMockdevTestbed *usb_bus_new(void);

/* Free the device before its bus. */
UsbDevice *usb_plug(UMockdevTestbed *bus, UsbSetup setup);
void usb_unplug(UsbDevice *device);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UsbDevice, usb_unplug)

UsbState usb_state(UsbDevice *device);
/* Its node and its folder in sysfs, as programs see them. */
const char *usb_node(const UsbDevice *device);
const char *usb_sysfs(const UsbDevice *device);
